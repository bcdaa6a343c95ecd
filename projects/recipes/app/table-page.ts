import { Component, inject } from '@angular/core';
import { Table } from './table';

@Component({
  template: `
    <input #text type="search" aria-label="Search" (input)="table.search(text.value)" />
    @if (table.saving()) {
      <output>Saving…</output>
    }
    @if (table.search.error()) {
      <p role="alert">The search failed.</p>
    }
    @for (row of table.rows(); track row.id) {
      <section>
        <input
          #title
          aria-label="Title"
          [value]="row.title"
          (change)="table.save({ id: row.id, title: title.value, updatedAt: row.updatedAt })"
        />
        <button (click)="table.remove(row)">Delete</button>
        @if (table.save.error(row.id)) {
          <p role="alert">Not saved. <button (click)="table.save.reset(row.id)">OK</button></p>
        }
      </section>
    }
    @for (run of table.remove.runs(); track run.payload) {
      @if (run.state === 'waiting') {
        <p role="status">Deleted. <button (click)="table.remove.cancel(run.key)">Undo</button></p>
      } @else if (run.state === 'failed') {
        <p role="alert">Not deleted. <button (click)="table.remove.reset(run.key)">OK</button></p>
      }
    }
    <input
      #picker
      type="file"
      multiple
      aria-label="Files"
      (change)="attach(picker.files); picker.value = ''"
    />
    @for (run of table.upload.runs(); track run.payload) {
      <aside>
        {{ run.key }}: {{ run.state }} <progress [value]="run.progress ?? 0"></progress>
        @if (run.state === 'failed') {
          <button (click)="table.upload.retry(run.key)">Retry</button>
          <button (click)="table.upload.reset(run.key)">Remove</button>
        } @else {
          <button (click)="table.upload.cancel(run.key)">Cancel</button>
        }
      </aside>
    }
  `,
})
export class TablePage {
  protected readonly table = inject(Table);

  constructor() {
    this.table.search('');
  }

  protected attach(files: FileList | null) {
    for (const file of Array.from(files ?? [])) this.table.upload(file);
  }
}

export const tableRoute = {
  path: 'table',
  component: TablePage,
  canDeactivate: [() => inject(Table).canLeave()],
};
