export const CHANNELS = ['general', 'design', 'releases'] as const;

export type Channel = (typeof CHANNELS)[number];

export interface Message {
  readonly channel: Channel;
  readonly author: string;
  readonly text: string;
}
