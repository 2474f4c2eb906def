package repl

import (
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/paretosched/sched/internal/console"
	"github.com/paretosched/sched/internal/text"
)

// topic is a section of the manual.
type topic struct {
	// names are the words in backticks in its heading, or else the heading's last word, or the page's name.
	names []string
	lines []string
}

var (
	code = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile("`([a-z_]+)[^`]*`")
	})
	link = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`\[([^\]]+)\]\([^)]*\)`)
	})
)

func (r *repl) topics() []topic {
	var topics []topic
	if r.Manual == nil {
		return nil
	}
	_ = fs.WalkDir(r.Manual, ".", func(path string, entry fs.DirEntry, _ error) error {
		if data, err := fs.ReadFile(r.Manual, path); err == nil { // what cannot be read is no topic
			topics = append(topics, pageTopics(strings.TrimSuffix(entry.Name(), ".md"), string(data))...)
		}
		return nil
	})
	return topics
}

// pageTopics returns a page's opening, which lists its sections, and then those.
func pageTopics(name, page string) []topic {
	sections := strings.Split(strings.TrimPrefix(page, "# "), "\n## ")
	if name == "methods" { // the rest of that page is proofs
		sections = sections[:1]
	}
	var topics []topic
	var names []string
	for _, section := range sections[1:] {
		t := topic{lines: strings.Split(strings.TrimSpace(section), "\n")}
		for _, m := range code().FindAllStringSubmatch(t.lines[0], -1) {
			t.names = append(t.names, m[1])
		}
		if heading := strings.Fields(strings.ToLower(t.lines[0])); t.names == nil && len(heading) > 0 {
			t.names = heading[len(heading)-1:]
		}
		topics, names = append(topics, t), append(names, t.names...)
	}
	opening := topic{names: []string{name}, lines: strings.Split(strings.TrimSpace(sections[0]), "\n")}
	if len(names) > 0 {
		opening.lines = append(opening.lines, "", "There is more help on: "+strings.Join(names, ", "), "")
	}
	return append([]topic{opening}, topics...)
}

func (r *repl) topicNames() []string {
	var names []string
	for _, t := range r.topics() {
		names = append(names, t.names...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (r *repl) help(name string) {
	name = strings.ToLower(name)
	wanted := name
	if name == "" {
		wanted = "repl"
	}
	// The sections that have the name come first; failing those, one that mentions it.
	topics := r.topics()
	found := slices.DeleteFunc(slices.Clone(topics), func(t topic) bool { return !slices.Contains(t.names, wanted) && !slices.Contains(t.names, wanted+"s") })
	if i := slices.IndexFunc(topics, func(t topic) bool { return strings.Contains(strings.Join(t.lines, " "), "`"+wanted) }); len(found) == 0 && i >= 0 {
		found = topics[i : i+1]
	}
	if len(found) == 0 {
		r.refuse("there is no help on "+wanted, text.Suggest(wanted, slices.Values(r.topicNames()), "help alone lists the topics"))
		return
	}
	width := min(console.Width(r.prose), 100)
	for _, t := range found {
		fmt.Fprint(r.prose, render(t.lines, width))
	}
	if name == "" {
		fmt.Fprint(r.prose, "\n"+text.Wrap("Topics: "+strings.Join(r.topicNames(), ", "), "  ", width))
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
