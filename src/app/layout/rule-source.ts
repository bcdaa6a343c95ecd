import { httpResource } from '@angular/common/http';
import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';

const TOKEN =
  /(?<comment>\/\/.*|\/\*[^]*?\*\/)|(?<string>'.*?'|`.*?`)|(?<keyword>\b(?:async|await|class|const|export|if|interface|private|protected|readonly|return|type)\b)|\w+|\s+|./g;

/** Shows a source file. The build copies the sources to `rules/`, so this is the code that runs. */
@Component({
  selector: 'app-rule-source',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <details [open]="open()">
      <summary>
        <code>{{ path() }}</code>
      </summary>
      <div class="code">
        @for (token of tokens(); track $index) {
          <span [class]="token.kind">{{ token.text }}</span>
        }
      </div>
    </details>
  `,
  styles: `
    details {
      border: 1px solid var(--line);
      border-radius: 0.75rem;
      background: var(--surface);
    }
    summary {
      padding: 0.625rem 1.125rem;
      border-radius: 0.75rem;
      font-weight: 600;
      cursor: pointer;
    }
    .code {
      padding: 1rem 1.125rem;
      border-top: 1px solid var(--line);
      font: 0.78rem / 1.6 var(--mono);
      white-space: pre-wrap;
      text-indent: 8ch hanging each-line;
      overflow-wrap: anywhere;
    }
    .comment {
      color: var(--muted);
    }
    .string {
      color: var(--good);
    }
    .keyword {
      color: var(--accent);
    }
  `,
})
export class RuleSource {
  readonly path = input.required<string>();
  readonly open = input(false);

  private readonly file = httpResource.text(() => `rules/${this.path()}`, { defaultValue: '' });

  protected readonly tokens = computed(() => {
    if (this.file.error()) return [{ kind: 'comment', text: 'The file could not be loaded.' }];
    const withoutImports = this.file.value().replace(/^(import [^;]*;\s+)+/, '');
    return Array.from(withoutImports.matchAll(TOKEN), ({ 0: text, groups = {} }) => ({
      kind: Object.keys(groups).find((kind) => groups[kind]),
      text,
    }));
  });
}
