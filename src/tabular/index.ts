export { cellText, flatRow } from './cells.js';
export { parseCsv } from './csv.js';
export { parseTable, readTable } from './read.js';
export { type Table, type TableFormat, tableFormatOf } from './table.js';
export { isWorkbook, parseSheets } from './workbook.js';
export { openTable, type TableWriter, tableWriter, writeTable } from './write.js';
export { type Sheet, toXlsx } from './xlsx.js';
