package repl

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/paretosched/sched/internal/console"
	"github.com/paretosched/sched/internal/manual"
	"github.com/paretosched/sched/internal/text"
)

var link = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\[([^\]]+)\]\([^)]*\)`) })

func (r *repl) help(name string) {
	topics, wanted := manual.Read(r.Manual), cmp.Or(strings.ToLower(name), "repl")
	found := topics.Find(wanted)
	if len(found) == 0 {
		r.refuse("there is no help on "+wanted, text.Suggest(wanted, slices.Values(topics.Names()), "help alone lists the topics"))
		return
	}
	width := min(console.Width(r.prose), 100)
	for _, t := range found {
		fmt.Fprint(r.prose, render(t.Lines, width))
	}
	if name == "" {
		fmt.Fprint(r.prose, "\n"+text.Wrap("Topics: "+strings.Join(topics.Names(), ", "), "  ", width))
	}
}

// render turns Markdown into plain text of a width.
func render(lines []string, width int) string {
	plain := func(s string) string {
		return strings.NewReplacer("`", "", "**", "", `\|`, "|").Replace(link().ReplaceAllString(s, "$1"))
	}
	var out strings.Builder
	fenced := false
	for i := 0; i < len(lines); i++ {
		switch line := lines[i]; {
		case strings.HasPrefix(line, "```"):
			fenced = !fenced
		case fenced:
			out.WriteString(strings.TrimRight("    "+line, " ") + "\n")
		case strings.HasPrefix(line, "|-"), strings.HasPrefix(line, "|") && i+1 < len(lines) && strings.HasPrefix(lines[i+1], "|-"):
		case strings.HasPrefix(line, "|"):
			const margin = 22
			cells := strings.Split(strings.Trim(line, "| "), " | ")
			term, meaning := "  "+plain(cells[0]), plain(strings.Join(cells[1:], " · "))
			if text.Width(term) >= margin {
				out.WriteString(text.Wrap(term, "    ", width))
				term = ""
			}
			out.WriteString(text.Wrap(text.PadRight(term, margin)+meaning, strings.Repeat(" ", margin), width))
		default:
			for ; line != "" && i > 0 && i+1 < len(lines) && lines[i+1] != "" && !strings.HasPrefix(lines[i+1], "- "); i++ {
				line += " " + strings.TrimSpace(lines[i+1])
			}
			indent := ""
			if strings.HasPrefix(line, "- ") {
				indent = "  "
			}
			out.WriteString(text.Wrap(plain(line), indent, width))
		}
	}
	return out.String()
}
