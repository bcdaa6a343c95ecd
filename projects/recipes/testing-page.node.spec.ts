import path from 'node:path';
import { itShowsEachFile, read } from './page-blocks';

describe('docs/testing.md', () => {
  itShowsEachFile(read(__dirname, '../../docs/testing.md'), path.join(__dirname, 'testing'));
});
