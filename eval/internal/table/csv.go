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
	above := 0 // lines that a spreadsheet does not show
	line, _, _ := strings.Cut(source, "\n")
	if said := strings.Trim(line, `"`); len(said) > 4 && strings.EqualFold(said[:4], "sep=") && strings.Contains(separators, said[4:5]) {
		separator, source, above = said[4], source[len(line):], 1
	} else {
		separator = guessSeparator(head(source), opts)
	}
	rows, bad := split(source, separator, opts.mostRows())
	if bad != nil {
		return nil, bad
	}
	t := &Table{opts: opts, lines: map[int]int{}, pointIsDecimal: separator == ',' || separator == spaces}
	for i, row := range rows {
		if rows[i].Number -= above; rows[i].Number != row.line {
			t.lines[rows[i].Number] = row.line
		}
	}
	if bad := t.assemble(rows); bad != nil {
		return nil, bad
	}
	if opts.Sideways {
		bad = t.checkSideways(rows, separator)
	} else {
		t.markMisfits(rows, separator)
	}
	if bad != nil {
		return nil, bad
	}
	return t, nil
}

const (
	separators = ",;\t|"
	// spaces stands for any run of spaces and tabs.
	spaces = ' '
)

// markMisfits marks the rows whose cells may have slipped into other columns.
func (t *Table) markMisfits(all []Row, separator byte) {
	width := len(t.Columns)
	if at := slices.IndexFunc(all, func(r Row) bool { return r.Number == t.HeaderRow }); at >= 0 {
		width = all[at].width
	}
	for i, row := range t.Rows {
		if n := len(row.cells); n > len(t.Columns) && row.width > width || separator == spaces && row.width < len(t.Columns) {
			t.Rows[i].Misfit = t.misfit(row, quoteHint(separator))
		}
	}
}

func quoteHint(separator byte) string {
	if separator == spaces {
		return `put quotes around a cell that contains a space, and write "" for an empty one`
	}
	return fmt.Sprintf("put quotes around a cell that contains %q", separator)
}

// checkSideways refuses a row of the file that is longer than the first with a known header. That would shift all its jobs' cells.
func (t *Table) checkSideways(all []Row, separator byte) *Error {
	at := slices.IndexFunc(all, func(r Row) bool {
		return len(r.cells) > 1 && (t.HeaderRow == 0 || t.opts.Expected(Key(r.Text(t.HeaderRow-1))))
	})
	for i := at + 1; at >= 0 && i < len(all); i++ {
		if row, first := all[i], all[at]; len(row.cells) > first.width || separator == spaces && row.width < len(first.cells) {
			return &Error{
				Line: row.line, Column: len(row.cells), Hint: quoteHint(separator),
				Message: fmt.Sprintf("row %d has %s, but row %d has %d", row.Number, text.Count(len(row.cells), "cell"), first.Number, len(first.cells)),
			}
		}
	}
	return nil
}

// head returns enough whole lines to guess from. A wrong separator is slow to try, since it makes quotes look misplaced.
func head(source string) string {
	size, lines := 0, 0
	for line := range strings.Lines(source) {
		if size += len(line); strings.Trim(line, separators+" \r\n") != "" {
			lines++
		}
		if lines > 100*headerRows {
			break
		}
	}
	return source[:size]
}

// guessSeparator picks the one that gives the best header, and then the fewest rows that are wider than it.
func guessSeparator(source string, opts Options) byte {
	if opts.Columns != nil {
		return guessWithoutHeader(source, opts)
	}
	best, bestScore := separators[0], []int{-1}
	for _, separator := range []byte(separators + string(spaces)) {
		rows := sample(source, separator, opts)
		if len(rows) == 0 {
			continue
		}
		at, hits := opts.findHeader(rows)
		width, wider, narrower := len(rows[at].cells), 0, 0
		for _, row := range rows[at:] {
			if len(row.cells) > width {
				wider++
			} else if len(row.cells) < width {
				narrower++
			}
		}
		// Names have spaces too, so those part the cells only where nothing else does and every row agrees.
		if separator == spaces && (slices.Compare(bestScore, []int{0, 1, 0}) > 0 || wider+narrower > 0 || !slices.ContainsFunc(rows[len(rows)-1].cells, isValue)) {
			continue
		}
		if score := []int{hits, filled(rows[at]), -wider}; slices.Compare(score, bestScore) > 0 {
			best, bestScore = separator, score
		}
	}
	return best
}

// guessWithoutHeader picks the separator that gives the most rows a cell for each named column, and then the most numbers.
func guessWithoutHeader(source string, opts Options) byte {
	best, bestScore := separators[0], []int{-1}
	for _, separator := range []byte{'\t', ';', '|', ',', spaces} { // those that a cell is least likely to contain come first
		fitting, parted, values := 0, 0, 0
		rows, _ := split(source, separator, 4*headerRows)
		for _, row := range rows {
			if opts.Sideways && row.width == rows[0].width || !opts.Sideways && len(row.cells) <= len(opts.Columns) && len(opts.Columns) <= row.width {
				fitting++
			}
			if len(row.cells) > 1 {
				parted++
			}
			for _, cell := range row.cells {
				if isValue(cell) {
					values++
				}
			}
		}
		if opts.Sideways && parted == 0 {
			fitting = 0 // any separator that the file lacks would fit
		}
		score := []int{fitting, values, parted}
		// With one column, 1,5 is one cell. And where single tabs fit, a space is part of a cell.
		if len(opts.Columns) == 1 && !opts.Sideways || separator == spaces && best == '\t' && bestScore[0] > 0 {
			score = score[:1]
		}
		if slices.Compare(score, bestScore) > 0 {
			best, bestScore = separator, score
		}
	}
	return best
}

// sample returns the first rows, as a separator would make them.
func sample(source string, separator byte, opts Options) []Row {
	rows, _ := split(source, separator, 4*headerRows)
	if opts.Sideways {
		return transpose(rows)
	}
	return rows
}

// split returns up to so many rows that are not empty. With an error it returns those before.
func split(source string, separator byte, most int) ([]Row, *Error) {
	if separator == spaces {
		source = strings.ReplaceAll(strings.ReplaceAll(source, "\t", " "), "\u00a0", " ")
	}
	number := 0
	for line := range strings.Lines(source) {
		if number++; len(line) > maxColumns && cellCount(line, separator) > maxColumns {
			return nil, &Error{Line: number, Message: fmt.Sprintf("this row has more than %d cells", maxColumns), Hint: "put each job on a line of its own"}
		}
	}
	rows, err := records(source, separator, most, false)
	if errors.Is(err, csv.ErrQuote) || errors.Is(err, csv.ErrBareQuote) {
		// Spaces may stand around a quoted cell, and a quote inside a plain one, as in 5" pipe.
		sep := regexp.QuoteMeta(string(separator))
		source = regexp.MustCompile(`(?m)(^|`+sep+`)[ \x{a0}]+"`).ReplaceAllString(source, `$1"`)
		source = regexp.MustCompile(`(?m)"[ \x{a0}]+($|`+sep+`)`).ReplaceAllString(source, `"$1`)
		if rows, err = records(source, separator, most, false); errors.Is(err, csv.ErrBareQuote) {
			rows, err = records(source, separator, most, true)
		}
	}
	if bad, ok := errors.AsType[*csv.ParseError](err); ok {
		return rows, &Error{
			Line: bad.StartLine, Message: "a cell in this row begins with a quote, but does not end with one",
			Hint: `put quotes around the whole cell, and write "" for a quote inside it`,
		}
	}
	return rows, nil
}

func cellCount(line string, separator byte) int {
	if separator != spaces {
		return strings.Count(line, string(separator)) + 1
	}
	n := 0
	for range strings.FieldsSeq(line) {
		n++
	}
	return n
}

func records(source string, separator byte, most int, lax bool) (rows []Row, err error) {
	r := csv.NewReader(strings.NewReader(source))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.ReuseRecord, r.TrimLeadingSpace = rune(separator), -1, lax, true, separator == spaces
	rows = make([]Row, 0, min(most, strings.Count(source, "\n")+1, 1<<17))
	continued := 0 // lines so far that only continue a quoted cell
	for len(rows) < most {
		record, err := r.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return rows, err
		}
		line, _ := r.FieldPos(0)
		row := Row{Number: line - continued, line: line, width: len(record)}
		for _, cell := range record {
			breaks := strings.Count(cell, "\n")
			// Read laxly, a quote that is never closed would swallow the rows after it.
			if continued += breaks; lax && breaks > 0 && strings.Contains(cell, string(separator)) {
				return rows, &csv.ParseError{StartLine: line, Err: csv.ErrQuote}
			}
		}
		if row.cells = slices.Clone(clean(record)); len(row.cells) == 0 {
			continue
		}
		if separator == spaces { // spaces at the line's end make no cell, but "" does
			if last := len(record) - 1; record[last] == "" && !strings.HasSuffix(strings.TrimSuffix(source[:r.InputOffset()], "\n"), `""`) {
				row.width--
			}
		}
		rows = append(rows, row)
	}
	return rows, nil
}
