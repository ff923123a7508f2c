import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Database } from '../../src/store/index.js';
import { folder } from '../support/cli.js';

const FIRST = 'CREATE TABLE notes (flag, data)';

test('booleans, bytes and undefined can be bound', async () => {
  const database = await Database.open(':memory:', [FIRST]);
  database.run('INSERT INTO notes VALUES (?, ?), (?, NULL)', true, new Uint8Array([1, 2, 3]).subarray(1), undefined);
  expect(database.all('SELECT * FROM notes')).toEqual([
    { flag: 1, data: Buffer.from([2, 3]) },
    { flag: null, data: null },
  ]);
});

test('a transaction that throws changes nothing', async () => {
  const database = await Database.open(':memory:', [FIRST]);
  const work = () => {
    database.run('INSERT INTO notes VALUES (1, 1)');
    database.run('INSERT INTO missing VALUES (1)');
  };
  expect(() => database.transaction(work)).toThrow(/no such table/);
  expect(database.all('SELECT * FROM notes')).toEqual([]);
});

test('an older file is migrated with its rows, and a newer one is refused', async () => {
  const path = join(folder(), 'nested', 'notes.db');
  const old = await Database.open(path, [FIRST]);
  old.run('INSERT INTO notes VALUES (1, 2)');
  old.close();
  const current = await Database.open(path, [FIRST, "ALTER TABLE notes ADD label DEFAULT 'none'"]);
  expect(current.get('SELECT * FROM notes')).toEqual({ flag: 1, data: 2, label: 'none' });
  current.close();
  await expect(Database.open(path, [FIRST])).rejects.toMatchObject({ code: 'NEWER_FORMAT' });
});
