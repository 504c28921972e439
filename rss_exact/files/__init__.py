"""Any table, in or out: text, workbooks, numerals and notes. It knows nothing of inventory."""
