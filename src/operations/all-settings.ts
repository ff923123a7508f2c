import { type Field, fieldsOf } from './fields.js';
import type { OperationTable } from './table.js';

/** Every field of every operation that is also a setting, once each and in name order. */
export async function allSettings(table: OperationTable): Promise<Field[]> {
  const modules = await Promise.all(Object.values(table).map((load) => load()));
  const fields = modules.flatMap(({ operation }) => fieldsOf(operation)).filter((field) => field.setting);
  return [...new Map(fields.reverse().map((field) => [field.name, field])).values()].sort((a, b) =>
    a.name < b.name ? -1 : 1,
  );
}
