// Package observed reads a table of observations as people save it, and matches its columns to a model.
//
// The steps have a file each: decode (bytes to text), split (text to cells), layout (the header and
// the rows), shapes (long and sideways tables), headers and match (what each column holds), numbers, dates and times (what the cells mean), and read,
// which joins them. Where two readings would give different numbers and nothing in the table decides,
// the table is refused with the place. Whatever is assumed or left out is said in a note.
package observed
