import * as z from 'zod';
import { squash } from '../core/index.js';
import { DATA_RULE, type Model, quoteAsData } from '../llm/index.js';
import { splitFrontMatter } from '../read/index.js';
import { inline, link } from './compose/page.js';
import { type Files, textOf } from './files.js';
import { parseSkill, SKILL_FILE, SPEC, withField } from './spec.js';

const SAMPLE = { pages: 12, characters: 4000 };
const HEADING = '## Key points';
const EARLIER_POINTS = new RegExp(`^${HEADING}\\r?\\n[\\s\\S]*?(?=^## )`, 'm');

const SYSTEM = `You improve a skill that gives a coding agent a library's documentation. Write:
- "description": what the subject is and when to use the skill, in the third person, with the terms that a user's request would hold.
- "points": up to 8 facts that the agent needs before it writes code, one sentence each, with the "file" that states each.
Use only what the pages say. ${DATA_RULE}`;

const answerSchema = z.object({
  description: z
    .string()
    .trim()
    .min(20)
    .max(SPEC.description)
    .regex(/^[^<>]*$/),
  points: z.array(z.object({ text: z.string().trim().min(1).max(240), file: z.string() })).max(8),
});

/** Asks a model for a better description and some key points. Gives the edit that puts them into SKILL.md. */
export async function polish(files: Files, model: Model): Promise<(skill: string) => string> {
  const skill = textOf(files.get(SKILL_FILE));
  const pages = [...files.keys()].filter((path) => /^references\/(?!_index)/.test(path));
  const cited = pages.filter((path) => skill.includes(`(${path}`));
  const sample = [...new Set([...cited, ...pages])].slice(0, SAMPLE.pages);
  const excerpts = sample.map(
    (path) => `File: ${path}\n${splitFrontMatter(textOf(files.get(path))).body.slice(0, SAMPLE.characters)}`,
  );
  const question = { system: SYSTEM, user: quoteAsData([skill, ...excerpts].join('\n\n')) };
  const answer = await model.askJson(question, (json) => {
    const { data, error } = answerSchema.safeParse(json);
    if (!data) return squash(z.prettifyError(error));
    const stray = data.points.find(({ file }) => !sample.includes(file));
    return stray && `${JSON.stringify(stray.file)} is not one of the files`;
  });
  const { description, points } = answerSchema.parse(answer);
  const lines = points.map(({ text, file }) => `- ${inline(text)} (${link('source', file)})`);
  const section =
    lines.length > 0
      ? `${HEADING}\n\nWritten by a language model from the linked pages.\n\n${lines.join('\n')}\n\n`
      : '';
  return (text) => {
    const { yaml, body } = parseSkill(withField(text, 'description', squash(description)));
    return `---\n${yaml}---\n${body.replace(EARLIER_POINTS, '').replace(/^(?=## )/m, () => section)}`;
  };
}
