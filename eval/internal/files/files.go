// Package files is an interpreter's only way to the file system.
//
// A [Store] reads from nowhere, from an [fs.FS] or from the disk, and only the last can write.
// Reading is bounded in size. A file that is written appears whole or not at all, and links to it stay links.
// The package knows nothing of scripts: each failure is an [*Error], to which the caller adds the statement's place.
package files

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/internal/text"
)

// Store reads and writes files.
type Store struct {
	system  system
	unsaved map[string]string // by identity
	// Limit is the most bytes that one file may have.
	Limit int64
	// Reading and Writing, unless nil, are told of each path before it is tried.
	Reading, Writing func(path string)
}

// None returns a store that has no files.
func None() Store { return Store{system: none{}} }

// Tree returns a store that reads from fsys, and cannot write.
func Tree(fsys fs.FS) Store { return Store{system: tree{fsys}} }

// Disk returns a store that reads and writes whatever the process can.
func Disk() Store { return Store{system: disk{}} }

// Unsaved returns the store of [Disk], but it reads some files from their texts.
func Unsaved(texts map[string]string) Store {
	s := Store{system: disk{}, unsaved: map[string]string{}}
	for path, content := range texts {
		s.unsaved[s.Identity(path)] = content
	}
	return s
}

func (s Store) open(path string) (io.ReadCloser, error) {
	if len(s.unsaved) > 0 {
		if content, ok := s.unsaved[s.Identity(path)]; ok {
			return io.NopCloser(strings.NewReader(content)), nil
		}
	}
	return s.system.open(path)
}

func tell(listener func(path string), path string) {
	if listener != nil {
		listener(path)
	}
}

func (s Store) onDisk() bool { return s.system == disk{} }

// Resolve returns the path of a name that stands in the file from.
func (s Store) Resolve(from, name string) string { return s.system.resolve(from, name) }

// Identity is the same for all paths to one file.
func (s Store) Identity(path string) string { return s.system.identity(path) }

// Modified returns when a file on the disk was last written, or zero.
func (s Store) Modified(path string) time.Time {
	if s.onDisk() {
		if info, err := os.Stat(path); err == nil {
			return info.ModTime()
		}
	}
	return time.Time{}
}

// Error is a failure to read or write.
type Error struct {
	Verb, Path string
	Err        error
	Hint       string // may be empty
	near       string // the name of a file in its folder that is spelt nearly so
}

func (e *Error) Unwrap() error { return e.Err }

func (e *Error) Error() string {
	cause := e.Err
	if inner, ok := errors.AsType[*fs.PathError](cause); ok {
		cause = inner.Err
	} else if inner, ok := errors.AsType[*os.LinkError](cause); ok {
		cause = inner.Err
	}
	return fmt.Sprintf("cannot %s %s: %v", e.Verb, e.Path, cause)
}

// Place makes an [*Error] a diagnostic for the statement at a place. Any other error stays as it is.
func Place(sources *dsl.Sources, at dsl.Pos, err error) error {
	if e, ok := errors.AsType[*Error](err); ok {
		return e.At(sources, at)
	}
	return err
}

// At returns the error as a diagnostic for the statement at a place.
func (e *Error) At(sources *dsl.Sources, at dsl.Pos) *dsl.Diagnostic {
	d := sources.Errorf(at, "%v", e).WithHint(e.Hint).WithSuggestion(e.near).WithCode(dsl.CodeFile)
	if d.Err = e.Err; errors.Is(e.Err, dsl.ErrLimit) {
		d.Code = dsl.CodeLimit
	}
	return d
}

var errNotOrdinary = errors.New("it is not an ordinary file")

// limitError is a limit in words.
type limitError string

func (e limitError) Error() string { return string(e) }
func (limitError) Unwrap() error   { return dsl.ErrLimit }

// TooLarge returns the error for a file that is past the limit.
func (s Store) TooLarge(path string) *Error {
	return &Error{Verb: "read", Path: path, Err: limitError(fmt.Sprintf("it is larger than the limit of %d bytes", s.Limit)), Hint: "split the file"}
}

func (s Store) readError(path string, err error) *Error {
	e := &Error{Verb: "read", Path: path, Err: err}
	switch folder, name := filepath.Split(path); {
	case hasEscape(path), hasBackslash(path):
		e.Hint = slashHint
	case errors.Is(err, fs.ErrNotExist):
		e.near = text.Nearest(name, slices.Values(s.system.list(folder)))
		e.Hint = "check the path; in a script it is relative to that script's folder"
	}
	return e
}

const slashHint = `write / between folders, as in "data/new.csv"; in quotes, a backslash begins an escape such as \n`

// hasEscape reports whether a path has what a backslash and the first letter of a name turn into.
func hasEscape(path string) bool { return strings.ContainsAny(path, "\a\b\f\n\r\t\v") }

// hasBackslash reports whether a path has a backslash that this system does not take for a separator.
func hasBackslash(path string) bool { return filepath.Separator != '\\' && strings.Contains(path, `\`) }

// ReadOrdinary is [Store.Read] for a file that a statement names. It refuses a pipe, which could wait for ever.
func (s Store) ReadOrdinary(path string) ([]byte, error) {
	if tell(s.Reading, path); s.onDisk() {
		if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
			return nil, s.readError(path, errNotOrdinary)
		}
	}
	return s.Read(path)
}

// Read returns a file's content.
func (s Store) Read(path string) ([]byte, error) {
	tell(s.Reading, path)
	f, err := s.open(path)
	if err != nil {
		return nil, s.readError(path, err)
	}
	defer func() { _ = f.Close() }() // it was only read
	data, err := io.ReadAll(io.LimitReader(f, min(s.Limit, 1<<60)+1))
	switch {
	case err != nil:
		return nil, s.readError(path, err)
	case int64(len(data)) > s.Limit:
		return nil, s.TooLarge(path)
	}
	return data, nil
}
