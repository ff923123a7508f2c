import { tokenize } from '../content/index.js';

/** Words that people who write software use for one another, a group to each comma. */
const GROUPS = `
  folder directory dir, delete remove erase drop, create make generate, get retrieve fetch obtain return,
  run execute invoke launch, start launch begin, stop terminate kill halt abort, quit exit terminate, cancel abort interrupt,
  change modify alter update edit, rename move, copy duplicate clone, combine merge join concatenate, split separate divide,
  add append insert, find search locate lookup, check test verify validate, check determine detect, show display print,
  list enumerate, print output write, save store persist write, load read, convert transform cast, parse decode,
  serialize encode dump, sort order, count number, size length, empty blank, null none nil, unique distinct,
  duplicate repeated, compare difference diff, equal same identical, replace substitute, trim strip, iterate loop,
  wait sleep delay pause, undo revert rollback restore, clear reset, enable activate, disable deactivate,
  block deny forbid reject, allow permit grant, hide suppress omit, skip ignore exclude, limit restrict maximum,
  max maximum largest, min minimum smallest, average mean, sum total, big large huge, fast quick speed performance,
  error exception failure, throw raise, catch handle, warning warn, function method, argument parameter arg param,
  option flag switch, setting configuration config configure, variable var, environment env, string text str,
  integer int, float decimal, boolean bool, array list, dictionary dict map mapping, field column attribute property,
  row record, database db, id identifier, guid uuid, hash digest checksum, regex regexp, url uri link, image picture photo,
  email mail, login authenticate authentication auth, permission privilege authorization, password credential secret,
  ssl tls https, certificate cert, compress gzip zip deflate, decompress unzip extract gunzip, temporary temp tmp,
  extension suffix, filename basename, terminal console tty, shell subprocess, parallel concurrent simultaneous,
  async asynchronous, sync synchronous, periodic interval schedule, memory ram, cpu processor core,
  computer machine host, website site, user client visitor, app application program, library lib package module,
  repo repository, docs documentation, info information, install setup, upgrade update, newest latest recent last,
  old previous earlier, uppercase upper, lowercase lower, mock fake stub, watch monitor observe, ask prompt,
  send submit transmit, download fetch, binary executable, several multiple many, automatic auto, custom own,
  timezone tz, character char, whitespace space, nested recursive, translate localize internationalization`;

let groups: string[][] | undefined;

/** The terms that may stand for a term. */
export function synonymsOf(term: string): string[] {
  groups ??= GROUPS.split(',').map(tokenize);
  return [...new Set(groups.filter((group) => group.includes(term)).flat())].filter((other) => other !== term);
}
