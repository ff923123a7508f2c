import { expect, test } from 'vitest';
import { composed, fence, HOME } from './support.js';

function scriptsOf(...blocks) {
  const files = composed({ 'index.md': HOME, 'use.md': `# Usage\n\n## Rain\n\n${blocks.join('\n\n')}` });
  const scripts = Object.entries(files).filter(([path]) => path.startsWith('scripts/'));
  return Object.fromEntries(scripts.map(([path, text]) => [path.slice('scripts/'.length), text]));
}

test('a Python example comes with its source, requirements and variables', () => {
  const code =
    'import os, yaml\nfrom acme import Client\n\nclient = Client(key=os.environ["ACME_KEY"])\nfor day in client.week():\n    print(yaml.dump(day))';
  expect(scriptsOf(fence('sh', '$ pip install -U "acme[fast]>=2"'), fence('', code), fence('python', code))).toEqual({
    'usage-rain-1.py': `# From https://acme.test/use.md, "Rain"\n${code}\n`,
    'requirements.txt': 'PyYAML\nacme[fast]>=2\n',
    '.env.example': 'ACME_KEY=\n',
  });
});

test('JavaScript examples get a package.json', () => {
  const scripts = scriptsOf(
    fence('sh', 'npm i @acme/sdk@2'),
    fence(
      'js',
      "import fs from 'node:fs';\nimport { Acme } from '@acme/sdk/node';\nconst acme = new Acme(process.env.ACME_KEY);\nfs.writeFileSync('a', await acme.week());",
    ),
    fence('js', "const chalk = require('chalk');\nconsole.log(chalk.red('hot'));"),
  );
  expect(Object.keys(scripts)).toEqual(['usage-rain-1.js', 'usage-rain-1.cjs', 'package.json', '.env.example']);
  expect(JSON.parse(scripts['package.json']).dependencies).toEqual({ '@acme/sdk': '2', chalk: '*' });
});

test('a shell script keeps its first line first', () => {
  expect(scriptsOf(fence('bash', '#!/bin/sh\nCITY=Oslo\ncurl -u "$ACME_KEY" "$HOME/$CITY"'))).toMatchObject({
    'usage-rain-1.sh': expect.stringMatching(/^#!\/bin\/sh\n# From /),
    '.env.example': 'ACME_KEY=\n',
  });
});

test.each([
  ['a session', 'python', '>>> import acme\n>>> acme.week()'],
  ['a gap', 'python', 'import acme\nprint(acme.week(...))'],
  ['a name from elsewhere', 'python', 'import acme\nprint(client.week())'],
  ['only definitions', 'python', 'import acme\nclass Sky(acme.Model):\n    blue = acme.Field()'],
  ["the reader's own module", 'python', 'from myapp import sky\nprint(sky.paint())'],
  ['one silent line', 'python', 'import acme\nsky = acme.Sky()'],
  ['a value that is only built', 'python', 'from acme import Sky\nSky(1)\nSky(2)'],
  ['a made-up package', 'js', "import sky from 'some-sky-package';\nsky.paint();"],
  ['a relative import', 'js', "import sky from './sky.js';\nsky.paint();"],
  ['an unknown receiver', 'ts', "import acme from 'acme';\nawait client.week(acme);"],
  ['broken syntax', 'js', "import acme from 'acme';\nacme.week({ city: <city> });"],
  ['loose commands', 'sh', 'acme init\nacme run'],
])('%s is no complete example', (_name, language, code) => {
  expect(scriptsOf(fence(language, code))).toEqual({});
});
