import { HttpClient } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import { map, type Observable } from 'rxjs';

export interface ChemicalElement {
  number: number;
  symbol: string;
  name: string;
}

@Injectable()
export class ElementsApi {
  private readonly http = inject(HttpClient);

  /** A static file ignores the query, so the filtering that a server would do happens here. */
  find(typed: string): Observable<ChemicalElement[]> {
    const query = typed.trim();
    const text = query.toLowerCase();
    const matches = ({ name, symbol }: ChemicalElement): boolean =>
      name.toLowerCase().includes(text) || symbol.toLowerCase() === text;
    return this.http
      .get<ChemicalElement[]>('elements.json', { params: { q: query } })
      .pipe(map((elements) => elements.filter(matches)));
  }
}
