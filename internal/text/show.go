package text

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"
)

func unsafe(r rune) bool {
	return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || r == '\u2028' || r == '\u2029' || r == 0xfffe || r == 0xffff
}

// Safe spells out the characters of s that a terminal would act on, such as \x1b.
func Safe(s string) string { return escape(s, unsafe) }

// SafeLines is [Safe], but keeps line ends and tabs.
func SafeLines(s string) string {
	return escape(s, func(r rune) bool { return r != '\n' && r != '\t' && unsafe(r) })
}

func escape(s string, needs func(rune) bool) string {
	if s = strings.ToValidUTF8(s, "\ufffd"); !strings.ContainsFunc(s, needs) {
		return s
	}
	var b strings.Builder
	for _, r := range s {
		if needs(r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// cells counts characters of doubtful width as narrow in every locale, as the drawings need.
var cells = &runewidth.Condition{StrictEmojiNeutral: true}

// Width returns how many terminal cells s takes.
func Width(s string) int { return cells.StringWidth(s) }

// Cut shortens s to a width, ending it with "…" if it was longer.
func Cut(s string, width int) string { return cells.Truncate(s, width, "…") }

// CutName shortens a name to a width in its middle, since long names often differ only at their end.
func CutName(s string, width int) string {
	if Width(s) <= width {
		return s
	}
	tail := strings.TrimLeft(cells.TruncateLeft(s, Width(s)-(width-1)/2, ""), " ")
	head := cells.Truncate(s, width-1-Width(tail), "")
	return head + "…" + tail
}

// PadRight adds spaces after s, up to a width.
func PadRight(s string, width int) string { return cells.FillRight(s, width) }

// PadLeft adds spaces before s, up to a width.
func PadLeft(s string, width int) string { return cells.FillLeft(s, width) }

// Count returns "1 job" or "2 jobs".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// List returns "a, b and c", naming at most eight.
func List(items []string, conjunction string) string {
	const most = 8
	if len(items) > most {
		items = append(items[:most-1:most-1], fmt.Sprintf("%d more", len(items)-most+1))
	}
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " " + conjunction + " " + items[len(items)-1]
}

// Wrap breaks a line at spaces to fit a width, and starts each further line with indent.
func Wrap(line, indent string, width int) string {
	var out strings.Builder
	row := ""
	for word := range strings.SplitAfterSeq(line, " ") {
		if strings.TrimSpace(row) != "" && Width(row+strings.TrimRight(word, " ")) > width {
			out.WriteString(strings.TrimRight(row, " ") + "\n")
			row = indent
		}
		row += word
	}
	return out.String() + strings.TrimRight(row, " ") + "\n"
}
