package table

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// Kind is what a cell holds.
type Kind int

// The kinds.
const (
	Empty Kind = iota
	Number
	Bool
	Text
	// Doubtful is a cell that may not be used at all, such as 1,500.
	Doubtful
)

// Cell is a cell's meaning.
type Cell struct {
	Kind   Kind
	Number float64 // 0 or 1 for a Bool
	Text   string
	// Cause and Hint say why a Text or Doubtful cell is no number, and what to do.
	Cause, Hint string
	// Temporal says that a Text cell looks like a date or a time. See [Table.Date] and [Table.Length].
	Temporal bool
}

var (
	// errorPattern matches what spreadsheets show for a formula that failed, or a cell too narrow for its number.
	errorPattern = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)^(#(N/[ABD]|NV|GETTING_DATA)!?|#[¡¿]?(DIV/0|REF|VALUE|NAME|NUM|NULL|SPILL|CALC|FIELD|BLOCKED|CONNECT|BUSY|UNKNOWN|ERROR|` +
			`BEZUG|WERT|ZAHL|ÜBERLAUF|VALEUR|NOM|NOMBRE|NUL|VALOR|NULO|VALORE|NOME|RIF|WAARDE|NAAM|VERW|GETAL|DEEL/0)[!?]|###+|(Err|Fehler) ?:\d{3})$`)
	})
	// The digits before the decimal mark may be grouped, in threes or the Indian way.
	groupPattern = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[1-9]\d{0,2}((_\d{3})+|(_\d\d)+_\d{3})$`) })
)

// Cell returns the meaning of a cell.
func (t *Table) Cell(row Row, column int) Cell {
	c, s := t.Columns[column], row.Text(column)
	if c.Twin > 0 {
		return Cell{
			Kind: Doubtful, Text: s, Hint: "rename or remove one of them",
			Cause: fmt.Sprintf("is in a column that appears twice, as %s and %s", t.columnID(min(column, c.Twin-1)), t.columnID(max(column, c.Twin-1))),
		}
	}
	if cell, ok := row.stored[column]; ok {
		return cell.Cell
	}
	if s == "" {
		return Cell{}
	}
	if IsErrorValue(s) {
		return errorCell(s)
	}
	switch r := read(s); {
	case r.ok && (r.doubt == 0 || r.doubt == t.decimal(column, r.doubt)):
		return Cell{Kind: Number, Number: r.value, Text: s}
	case r.ok && t.decimal(column, r.doubt) != 0:
		return Cell{Kind: Number, Number: r.grouped, Text: s}
	case r.ok:
		hint := "save the numbers without thousands separators and not with exactly three decimals, or as .xlsx"
		if t.workbook {
			hint = "the workbook holds this cell as text: enter it as a number"
		}
		return Cell{Kind: Doubtful, Text: s, Cause: fmt.Sprintf("is ambiguous: it could be %v or %v", r.value, r.grouped), Hint: hint}
	case strings.EqualFold(s, "true"):
		return Cell{Kind: Bool, Number: 1, Text: s}
	case strings.EqualFold(s, "false"):
		return Cell{Kind: Bool, Text: s}
	case looksLikeDate(s):
		return dateCell(s)
	case clockPattern().MatchString(s):
		return timeCell(s)
	}
	return Cell{Kind: Text, Text: s, Cause: "is not a number", Hint: "put a plain number there, or TRUE or FALSE, or leave the cell empty"}
}

// columnID returns a column's letter, or sideways its row's number.
func (t *Table) columnID(column int) string {
	_, id, _ := strings.Cut(t.ColumnName(column), " ")
	return id
}

// IsErrorValue reports whether a text is what a spreadsheet shows for an error, such as #N/A.
func IsErrorValue(s string) bool {
	return s != "" && strings.Contains("#EF", s[:1]) && errorPattern().MatchString(s)
}

func errorCell(s string) Cell {
	return Cell{Kind: Doubtful, Text: s, Cause: "is a spreadsheet's error, not a value", Hint: "mend the cell in the spreadsheet or empty it, and save again"}
}

// Broken reports whether a cell has no value even as a text: it is an error, or a formula that was never worked out.
func (r Row) Broken(column int) bool {
	return r.stored[column].Kind == Doubtful || IsErrorValue(r.Text(column))
}

// reading is a text taken as a number.
type reading struct {
	ok    bool
	value float64
	// decimal is the decimal mark that the text proves, or 0.
	decimal byte
	// doubt is a mark that may be either. Then value takes it as decimal, and grouped as between thousands.
	doubt   byte
	grouped float64
}

func digitsOnly(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r < '0' || r > '9' })
}

var groupMarks = strings.NewReplacer(" ", "_", "'", "_", "’", "_", ".", "_", ",", "_")

func read(s string) reading {
	if len(s) <= 15 && digitsOnly(s) {
		n, err := strconv.ParseInt(s, 10, 64)
		return reading{ok: err == nil, value: float64(n)}
	}
	if first, _ := utf8.DecodeRuneInString(s); unicode.IsLetter(first) || len(s) > 60 || strings.ContainsAny(s, "_:/") || !strings.ContainsAny(s, "0123456789") {
		return reading{}
	}
	sign, digits, exponent := undress(s)
	parse := func(digits string) (float64, bool) {
		x, err := strconv.ParseFloat(sign+digits+exponent, 64)
		return x, err == nil
	}
	var r reading
	whole, fraction := digits, ""
	if i := strings.LastIndexAny(digits, ".,"); i >= 0 {
		if mark := digits[i]; strings.IndexByte(digits, mark) < i { // a mark that repeats is between thousands
			r.decimal = '.' + ',' - mark
		} else {
			whole, fraction, r.decimal = digits[:i], digits[i+1:], mark
		}
	}
	if r.decimal != 0 && strings.IndexByte(whole, r.decimal) >= 0 {
		return reading{}
	}
	if !digitsOnly(whole) {
		if whole = groupMarks.Replace(whole); !groupPattern().MatchString(whole) {
			return reading{}
		}
		whole = strings.ReplaceAll(whole, "_", "")
	} else if len(fraction) == 3 && len(whole) >= 1 && len(whole) <= 3 && whole[0] != '0' && (exponent == "" || exponent == percent) {
		r.doubt, r.decimal = r.decimal, 0
		r.grouped, _ = parse(whole + fraction)
	}
	if !digitsOnly(fraction) {
		return reading{}
	}
	r.value, r.ok = parse(whole + "." + fraction)
	return r
}

const percent = "e-002"

// undress takes the sign, the exponent, and any currency or percent sign off a number.
func undress(s string) (sign, digits, exponent string) {
	const currency = "$€£¥ "
	s = strings.Trim(s, currency)
	for _, minus := range []string{"-", "−", "–"} {
		if rest, ok := strings.CutPrefix(s, minus); ok && sign == "" {
			sign, s = "-", rest
		}
	}
	s = strings.Trim(strings.TrimPrefix(s, "+"), currency)
	if rest, ok := strings.CutSuffix(s, "%"); ok {
		return sign, strings.TrimSpace(rest), percent
	}
	if i := strings.IndexAny(s, "eE"); i > 0 {
		return sign, s[:i], s[i:]
	}
	return sign, s, ""
}

// marks says which decimal marks some cells prove.
type marks struct{ point, comma bool }

func (m marks) with(o marks) marks { return marks{m.point || o.point, m.comma || o.comma} }

// learnDecimals notes what each column shows of the number format.
func (t *Table) learnDecimals() {
	for _, row := range t.Rows {
		for i, s := range row.cells[:min(len(row.cells), len(t.Columns))] {
			if _, typed := row.stored[i]; !typed && !digitsOnly(s) {
				r, c := read(s), &t.Columns[i]
				c.marks, c.wordy = c.marks.with(marks{r.ok && r.decimal == '.', r.ok && r.decimal == ','}), c.wordy || !r.ok
			}
		}
	}
}

// decimal returns a column's decimal mark, or 0 if the file does not show which.
// A column that nothing uses is no evidence: its 3,4 may be a list, and its 21.12 a date.
func (t *Table) decimal(column int, doubt byte) byte {
	seen := t.Columns[column].marks
	if seen == (marks{}) {
		for _, c := range t.Columns {
			if c.marks != (marks{}) && !c.wordy && !slices.Contains([]string{"after", "name", "job", "id"}, c.Key) && t.opts.Expected(c.Key) {
				seen = seen.with(c.marks)
			}
		}
	}
	switch {
	case seen == marks{point: true}, seen == marks{} && doubt == '.' && t.pointIsDecimal:
		return '.'
	case seen == marks{comma: true}:
		return ','
	case seen == marks{} && t.whole != nil:
		return t.whole.decimal(column, doubt)
	}
	return 0
}
