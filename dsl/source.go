package dsl

import (
	"sort"
	"strings"
	"unicode/utf8"
)

// Pos is a place in one of a [Sources]' texts. Adding n to it moves it on by n bytes. Zero is no place.
type Pos int

// Sources holds the texts that were parsed, so that a [Pos] can be one number.
// The zero value is ready for use.
type Sources struct {
	files []*file
	next  Pos
}

type file struct {
	name string
	base Pos
	text string
	// plain is text without comments and with ASCII for typographic signs. Offsets are the same in both.
	plain string
	lines []int // the offsets at which they start; made when first needed
}

func (s *Sources) add(name, text string) *file {
	f := &file{name: name, base: s.next + 1, text: text, plain: text}
	s.files, s.next = append(s.files, f), f.base+Pos(len(text))
	return f
}

func (s *Sources) find(at Pos) *file {
	if at <= 0 || at > s.next {
		return nil
	}
	return s.files[sort.Search(len(s.files), func(i int) bool { return s.files[i].base > at })-1]
}

// Text returns an expression as expr can read it, byte for byte in the place of what was typed.
func (s *Sources) Text(e Expr) string {
	f := s.find(e.Start)
	if f == nil {
		return ""
	}
	return f.plain[e.Start-f.base : e.End-f.base]
}

// Position returns the file, line and column of a place.
func (s *Sources) Position(at Pos) Position {
	var position Position
	if f := s.find(at); f != nil {
		position, _ = f.locate(int(at - f.base))
	}
	return position
}

// locate returns a position and the text of its line.
func (f *file) locate(offset int) (Position, string) {
	if f.lines == nil {
		start := 0
		for line := range strings.SplitSeq(f.text, "\n") {
			f.lines, start = append(f.lines, start), start+len(line)+1
		}
	}
	n := sort.SearchInts(f.lines, offset+1)
	start, end := f.lines[n-1], len(f.text)
	if n < len(f.lines) {
		end = f.lines[n] - 1
	}
	return Position{File: f.name, Line: n, Column: 1 + utf8.RuneCountInString(f.text[start:offset])}, f.text[start:end]
}
