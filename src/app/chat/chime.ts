import { Injectable, signal } from '@angular/core';

/** Counts its chimes, so that they can be seen with the sound off. */
@Injectable({ providedIn: 'root' })
export class Chime {
  readonly audible = signal(false);
  private readonly played = signal(0);
  readonly count = this.played.asReadonly();
  private audio: AudioContext | undefined;

  play(): void {
    this.played.update((count) => count + 1);
    if (this.audible()) this.beep();
  }

  private beep(): void {
    const audio = (this.audio ??= new AudioContext());
    const tone = new OscillatorNode(audio, { frequency: 880 });
    const volume = new GainNode(audio, { gain: 0.1 });
    volume.gain.setTargetAtTime(0, audio.currentTime, 0.08);
    tone.connect(volume).connect(audio.destination);
    tone.start();
    tone.stop(audio.currentTime + 0.5);
  }
}
