// Package manual cuts the Markdown pages of docs into topics of help, so that
// help is written once and its examples are tested.
//
// Every page counts, without being listed anywhere. Its opening is a topic by
// the page's name, and each ## section is a topic by the words in backticks in
// its heading, or else by the heading's last word.
package manual

import (
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// Topic is a section of the manual.
type Topic struct {
	Names []string
	Lines []string // of Markdown, the heading first
}

// Topics is a whole manual.
type Topics []Topic

// notHelp are the pages that are not for looking up while writing a model.
var notHelp = []string{"development", "embedding", "performance", "tutorial"}

var code = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile("`([a-z_]+)[^`]*`") })

// Read returns the topics of all the pages, which may be nil.
func Read(pages fs.FS) Topics {
	if pages == nil {
		return nil
	}
	var topics Topics
	_ = fs.WalkDir(pages, ".", func(file string, entry fs.DirEntry, _ error) error {
		if data, err := fs.ReadFile(pages, file); err == nil { // what cannot be read is no topic
			if name := strings.TrimSuffix(entry.Name(), ".md"); !slices.Contains(notHelp, name) {
				topics = append(topics, pageTopics(name, strings.ReplaceAll(string(data), "\r\n", "\n"))...)
			}
		}
		return nil
	})
	return topics
}

// pageTopics returns a page's opening, which lists its sections, and then those.
func pageTopics(name, page string) []Topic {
	sections := strings.Split(strings.TrimPrefix(page, "# "), "\n## ")
	if name == "methods" { // the rest of that page is proofs
		sections = sections[:1]
	}
	var topics []Topic
	var names []string
	for _, section := range sections[1:] {
		t := Topic{Lines: strings.Split(strings.TrimSpace(section), "\n")}
		for _, m := range code().FindAllStringSubmatch(t.Lines[0], -1) {
			t.Names = append(t.Names, m[1])
		}
		if heading := strings.Fields(strings.ToLower(t.Lines[0])); t.Names == nil && len(heading) > 0 {
			t.Names = heading[len(heading)-1:]
		}
		topics, names = append(topics, t), append(names, t.Names...)
	}
	opening := Topic{Names: []string{name}, Lines: strings.Split(strings.TrimSpace(sections[0]), "\n")}
	if len(names) > 0 {
		opening.Lines = append(opening.Lines, "", "There is more help on: "+strings.Join(names, ", "), "")
	}
	return append([]Topic{opening}, topics...)
}

// Names returns the names of all topics, sorted.
func (all Topics) Names() []string {
	var names []string
	for _, t := range all {
		names = append(names, t.Names...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Find returns the topics that have a name or its plural; failing those, the first that mentions it, as code if any does.
func (all Topics) Find(name string) Topics {
	found := slices.DeleteFunc(slices.Clone(all), func(t Topic) bool { return !slices.Contains(t.Names, name) && !slices.Contains(t.Names, name+"s") })
	if len(found) > 0 {
		return found
	}
	// A whole word is better than the start of a longer one.
	for _, pattern := range []string{"`%s\\b", "`%s", `(?i)\b%ss?\b`} {
		mention, err := regexp.Compile(fmt.Sprintf(pattern, regexp.QuoteMeta(name)))
		if err != nil { // the name is not UTF-8
			return nil
		}
		if i := slices.IndexFunc(all, func(t Topic) bool { return slices.ContainsFunc(t.Lines, mention.MatchString) }); i >= 0 {
			return all[i : i+1]
		}
	}
	return nil
}
