package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/paretosched/sched/internal/text"
)

// maxColumns is a spreadsheet's. It bounds the memory that one line takes.
const maxColumns = 16384

func readText(data []byte, opts Options) (*Table, *Error) {
	source, err := text.Decode(data)
	if err != nil {
		return nil, &Error{Message: "this is neither a text table nor an .xlsx workbook", Hint: "save it as CSV or .xlsx"}
	}
	var separator byte
	line, _, _ := strings.Cut(source, "\n")
	if said := strings.Trim(line, `"`); len(said) > 4 && strings.EqualFold(said[:4], "sep=") && strings.Contains(separators, said[4:5]) {
		separator, source = said[4], source[len(line):]
	} else {
		separator = guessSeparator(source, opts)
	}
	rows, widths, bad := split(source, separator, opts.MaxRows+headerRows+1)
	if bad != nil {
		return nil, bad
	}
	t, bad := assemble(rows, opts)
	if bad != nil {
		return nil, bad
	}
	if len(t.Rows) > opts.MaxRows {
		return nil, tooManyRows(t.Rows[opts.MaxRows].Number, opts)
	}
	at := slices.IndexFunc(rows, func(r Row) bool { return r.Number == t.HeaderRow })
	for i, row := range rows {
		if i > at && len(row.cells) > len(t.Columns) && widths[i] > widths[at] {
			return nil, &Error{
				Row: row.Number, Column: len(row.cells),
				Message: fmt.Sprintf("row %d has %d cells, but the header has %d", row.Number, len(row.cells), len(t.Columns)),
				Hint:    fmt.Sprintf("put quotes around a cell that contains %q, or give the column a header", separator),
			}
		}
	}
	t.learnDecimals(separator)
	return t, nil
}

const separators = ",;\t|"

// guessSeparator picks the one that gives the best header, and then the fewest rows that are wider than it.
func guessSeparator(source string, opts Options) byte {
	best, bestScore := separators[0], []int{-1}
	for _, separator := range []byte(separators) {
		rows, _, _ := split(source, separator, 4*headerRows)
		if len(rows) == 0 {
			continue
		}
		at, hits := findHeader(rows, opts.Expected)
		width, fitting := len(rows[at].cells), 0
		for _, row := range rows[at:] {
			if len(row.cells) <= width {
				fitting++
			}
		}
		if score := []int{hits, filled(rows[at]), fitting - len(rows[at:])}; slices.Compare(score, bestScore) > 0 {
			best, bestScore = separator, score
		}
	}
	return best
}

// split returns up to so many rows that are not empty, and how many cells each
// had, empty ones included. With an error it returns those before.
func split(source string, separator byte, most int) ([]Row, []int, *Error) {
	number := 0
	for line := range strings.Lines(source) {
		if number++; len(line) > maxColumns && strings.Count(line, string(separator)) >= maxColumns {
			return nil, nil, &Error{Row: number, Message: fmt.Sprintf("this row has more than %d cells", maxColumns), Hint: "put each job on a line of its own"}
		}
	}
	rows, widths, err := records(source, separator, most, false)
	if errors.Is(err, csv.ErrQuote) || errors.Is(err, csv.ErrBareQuote) {
		// Spaces may stand around a quoted cell, and a quote inside a plain one, as in 5" pipe.
		sep := regexp.QuoteMeta(string(separator))
		source = regexp.MustCompile(`(?m)(^|`+sep+`)[ \x{a0}]+"`).ReplaceAllString(source, `$1"`)
		source = regexp.MustCompile(`(?m)"[ \x{a0}]+($|`+sep+`)`).ReplaceAllString(source, `"$1`)
		if rows, widths, err = records(source, separator, most, false); errors.Is(err, csv.ErrBareQuote) {
			rows, widths, err = records(source, separator, most, true)
		}
	}
	if bad, ok := errors.AsType[*csv.ParseError](err); ok {
		return rows, widths, &Error{
			Row: bad.StartLine, Message: "a cell in this row begins with a quote, but does not end with one",
			Hint: `put quotes around the whole cell, and write "" for a quote inside it`,
		}
	}
	return rows, widths, nil
}

func records(source string, separator byte, most int, lax bool) (rows []Row, widths []int, err error) {
	r := csv.NewReader(strings.NewReader(source))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.ReuseRecord = rune(separator), -1, lax, true
	for len(rows) < most {
		record, err := r.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return rows, widths, err
		}
		line, _ := r.FieldPos(0)
		// Read laxly, a quote that is never closed would swallow the rows after it.
		if lax && slices.ContainsFunc(record, func(cell string) bool {
			return strings.Contains(cell, "\n") && strings.Contains(cell, string(separator))
		}) {
			return rows, widths, &csv.ParseError{StartLine: line, Err: csv.ErrQuote}
		}
		if cells := clean(record); len(cells) > 0 {
			rows, widths = append(rows, Row{line, slices.Clone(cells)}), append(widths, len(record))
		}
	}
	return rows, widths, nil
}
