export { cellText } from './cells.js';
export { parseTable, readTable } from './read.js';
export { type ReadTableOptions, type Table, type TableFormat, tableFormatOf } from './table.js';
export { openTable, type TableOptions, type TableWriter, tableWriter, writeTable } from './write.js';
export { type Sheet, toXlsx } from './xlsx.js';
