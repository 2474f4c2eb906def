// Package table reads CSV, TSV and xlsx files as people really save them. It
// finds the header and the number format, and says so where it cannot be sure.
package table

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Table is the rows under a header, without the empty ones.
type Table struct {
	Columns []Column
	Rows    []Row
	// HeaderRow is the header's number in the file, from 1.
	HeaderRow int
	Warnings  []*Error

	// typed holds the cells that a workbook says are not text.
	typed    map[cellAt]Cell
	expected func(key string) bool
	// pointIsDecimal is set where commas part the cells.
	pointIsDecimal bool
}

// Column is one column. Its Key is "" if it has no usable header.
type Column struct {
	Header string // as written
	Key    string // see [Key]
	// Twin is the number, from 1, of another column with this Key, or 0.
	Twin int

	marks marks
	wordy bool // some cell is no number
}

// Row is one row's cells as text, without surrounding spaces.
type Row struct {
	Number int // in the file, from 1
	cells  []string
}

type cellAt struct{ row, column int }

// Text returns a cell as it was typed, or "" if it is empty.
func (r Row) Text(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

// Error is a fault in a table. Row and Column count from 1, and are 0 if it concerns no single one.
type Error struct {
	Row, Column   int
	Message, Hint string
	Limit         bool // it is past one of the options' limits
}

func (e *Error) Error() string { return e.Message }

// Options say how to read.
type Options struct {
	Sheet string // "" for the first that has jobs
	// Expected reports whether a column's key means something, which helps to find
	// the header and the decimal mark. The table keeps asking, so the answer may change.
	Expected      func(key string) bool
	MaxRows       int
	UnpackedBytes int64
}

// Read reads a file's bytes. It goes by them and not by the file's name, which often lies.
func Read(data []byte, opts Options) (*Table, *Error) {
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return readWorkbook(data, opts)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, &Error{Message: "this is an old .xls workbook, or one with a password", Hint: "save it as .xlsx or CSV, without a password"}
	case opts.Sheet != "":
		return nil, &Error{Message: "this is a text file, which has no sheets", Hint: "leave out the sheet"}
	}
	return readText(data, opts)
}

// Key turns a header into an attribute's name: lower case, with _ for each run of anything but letters and digits.
func Key(header string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(header), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r) && r != '_'
	}), "_")
}

// Letter returns a column's name in a spreadsheet, counting from 1.
func Letter(column int) string {
	if column == 0 {
		return ""
	}
	return Letter((column-1)/26) + string(rune('A'+(column-1)%26))
}

func isBlank(r rune) bool {
	return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' || r == '\u200e' || r == '\u200f'
}

var plainSpaces = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u2009", " ")

// clean trims each cell, and returns the cells up to the last that is not empty.
func clean(cells []string) []string {
	used := 0
	for i, cell := range cells {
		cell = strings.TrimFunc(cell, isBlank)
		if strings.ContainsFunc(cell, func(r rune) bool { return r > unicode.MaxASCII }) {
			cell = norm.NFC.String(plainSpaces.Replace(cell))
		}
		if len(cell) > 2 && strings.HasPrefix(cell, `="`) && strings.HasSuffix(cell, `"`) { // how exports keep leading zeros
			cell = cell[2 : len(cell)-1]
		}
		if cells[i] = cell; cell != "" {
			used = i + 1
		}
	}
	return cells[:used]
}

// headerRows is how many rows may stand above the header.
const headerRows = 50

// findHeader returns the index of the header, and how many of its cells are
// expected. A title above it is narrow, or has fewer such cells.
func findHeader(rows []Row, expected func(string) bool) (at, hits int) {
	rows = rows[:min(len(rows), headerRows)]
	words := make([]int, len(rows))
	for i, row := range rows {
		count := 0
		for _, cell := range row.cells {
			if key := Key(cell); key != "" && !unicode.IsDigit(rune(key[0])) {
				if words[i]++; expected(key) {
					count++
				}
			}
		}
		// After a header with expected names, only one with more takes over.
		if count > hits || count == hits && words[i] > words[at] && (hits == 0 || words[at] == 1) && words[i] == filled(row) {
			at, hits = i, count
		}
	}
	return at, hits
}

func filled(row Row) int {
	n := 0
	for _, cell := range row.cells {
		if cell != "" {
			n++
		}
	}
	return n
}

// assemble makes a table of rows that are not empty.
func assemble(rows []Row, opts Options) (*Table, *Error) {
	if len(rows) == 0 {
		return nil, &Error{Message: "the table is empty", Hint: "it needs a header row, and a row for each job"}
	}
	at, _ := findHeader(rows, opts.Expected)
	t := &Table{HeaderRow: rows[at].Number, Rows: rows[at+1:], expected: opts.Expected}
	first := map[string]int{}
	for i, header := range rows[at].cells {
		c := Column{Header: header, Key: Key(header)}
		if twin := first[c.Key]; twin > 0 && c.Key != "" {
			c.Twin, t.Columns[twin-1].Twin = twin, i+1
		} else {
			first[c.Key] = i + 1
		}
		t.Columns = append(t.Columns, c)
	}
	t.dropTotals()
	return t, nil
}

func tooManyRows(row int, opts Options) *Error {
	return &Error{Row: row, Message: fmt.Sprintf("the table has more rows than the limit of %d jobs", opts.MaxRows), Hint: "split it", Limit: true}
}
