import { HttpClient, HttpEventType, httpResource } from '@angular/common/http';
import { DOCUMENT, inject, Injectable, signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { defineEvent } from 'ngx-triggery';
import { fromEvent, map, Observable, tap } from 'rxjs';

export type Credentials = { email: string; password: string };
export type Item = { id: number; title: string };
export type Row = Item & { updatedAt: number };
export type Login = { token: string };

export const signedOut = defineEvent('session:signed-out');

@Injectable({ providedIn: 'root' })
export class Api {
  private readonly http = inject(HttpClient);

  readonly findBooks = (q: string) => this.http.get<Item[]>('/api/books', { params: { q } });
  readonly article = (id: string) => this.http.get<Item>(`/api/articles/${encodeURIComponent(id)}`);
  readonly forecast = (city: string) => this.http.get<number>('/api/weather', { params: { city } });
  readonly saveNote = (text: string) => this.http.put('/api/note', { text });
  readonly logIn = (credentials: Credentials) =>
    this.http.post<{ token: string; hasNewTerms: boolean }>('/auth/login', credentials);
  readonly renew = (login: Login) =>
    this.http.post<string>('/auth/refresh', {}).pipe(tap((token) => (login.token = token)));

  readonly findRows = (q: string) => this.http.get<Row[]>('/api/rows', { params: { q } });
  readonly saveRow = (row: Row) => this.http.put<Row>(`/api/rows/${row.id}`, row);
  readonly deleteRow = (row: Row) => this.http.delete(`/api/rows/${row.id}`);

  upload(file: File, progress: (fraction: number) => void) {
    const url = `/api/files/${encodeURIComponent(file.name)}`;
    return this.http.put(url, file, { observe: 'events', reportProgress: true }).pipe(
      tap((event) => {
        if (event.type === HttpEventType.UploadProgress) progress(event.loaded / (file.size || 1));
      }),
    );
  }
}

@Injectable({ providedIn: 'root' })
export class Session {
  /** Each login is a new object. A renewal changes only its token. */
  readonly login = signal<Login | null>(null);
}

@Injectable({ providedIn: 'root' })
export class Account {
  private readonly login = inject(Session).login;
  readonly profile = httpResource<{ name: string }>(() => (this.login() ? '/api/me' : undefined));
}

/** The to-dos as the server last confirmed them. */
@Injectable({ providedIn: 'root' })
export class Todos {
  private readonly http = inject(HttpClient);
  readonly all = signal<Item[]>([]);

  load() {
    return this.http.get<Item[]>('/api/todos');
  }

  save(todo: Item) {
    const store = (saved: Item) =>
      this.all.update((all) => all.map((it) => (it.id === saved.id ? saved : it)));
    return this.http.put<Item>(`/api/todos/${todo.id}`, todo).pipe(tap(store));
  }

  delete(id: number) {
    const drop = () => this.all.update((all) => all.filter((it) => it.id !== id));
    return this.http.delete(`/api/todos/${id}`).pipe(tap(drop));
  }
}

@Injectable({ providedIn: 'root' })
export class Tab {
  private readonly document = inject(DOCUMENT);
  readonly visible = toSignal(
    fromEvent(this.document, 'visibilitychange').pipe(map(() => !this.document.hidden)),
    { initialValue: !this.document.hidden },
  );
}

/** Stands in for a dialog library. The app's shell shows `open()`. */
@Injectable({ providedIn: 'root' })
export class Dialogs {
  readonly open = signal<{ question: string; answer: (yes: boolean) => void } | null>(null);

  confirm(question: string) {
    return new Observable<boolean>((subscriber) => {
      const answer = (yes: boolean) => {
        subscriber.next(yes);
        subscriber.complete();
      };
      this.open.set({ question, answer });
      return () => this.open.set(null);
    });
  }
}
