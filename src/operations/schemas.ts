import * as z from 'zod';
import type { Document, Failure } from '../core/index.js';

const text = z.string().optional();

export const failureSchema: z.ZodType<Failure> = z.object({
  url: z.string(),
  error: z.object({ code: z.string(), message: z.string() }),
});

export const documentSchema: z.ZodType<Document> = z.object({
  url: z.string(),
  status: z.int().optional(),
  markdown: z.string(),
  metadata: z.object({
    title: text,
    author: text,
    published: text,
    modified: text,
    description: text,
    language: text,
    site: text,
    image: text,
    favicon: text,
    canonical: text,
    wordCount: z.int(),
    schemaOrg: z.array(z.json()).optional(),
    metaTags: z.array(z.object({ name: z.string(), content: z.string() })).optional(),
  }),
  links: z.array(z.object({ url: z.string(), text: z.string() })),
  quality: z.object({ score: z.number(), issues: z.array(z.string()), notes: z.array(z.string()).optional() }),
  attempts: z.array(
    z.object({
      tier: z.enum(['cache', 'http', 'impersonate', 'browser', 'stealth']),
      outcome: z.string(),
      ms: z.number(),
      reader: text,
    }),
  ),
  dropped: z
    .array(z.object({ reason: z.string(), text: z.string(), path: z.string(), score: z.number().optional() }))
    .optional(),
  text,
  html: text,
  raw: text,
  omitted: z.array(z.string()).optional(),
  chunks: z
    .array(
      z.object({ headings: z.array(z.string()), slug: z.string(), line: z.int(), tokens: z.int(), text: z.string() }),
    )
    .optional(),
});
