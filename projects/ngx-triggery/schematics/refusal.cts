import { SchematicsException } from '@angular-devkit/schematics';

/** Why a schematic won't do as asked. The CLI prints it without a stack, and writes no file. */
export class Refusal extends SchematicsException {
  constructor(readonly reason: string) {
    super(`[ngx-triggery] ${reason}`);
  }
}

/** Makes the attempt, and gives the reason if it is refused. */
export function reasonAgainst(attempt: () => void): string | undefined {
  try {
    attempt();
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error.reason;
    throw error;
  }
}
