package files

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// system is a place that files are read from.
type system interface {
	// resolve returns the path of a name that stands in the file from.
	resolve(from, name string) string
	open(path string) (io.ReadCloser, error)
	// identity is the same for all paths to one file.
	identity(path string) string
	list(folder string) []string
}

type none struct{}

func (none) resolve(_, name string) string { return name }
func (none) identity(path string) string   { return path }
func (none) list(string) []string          { return nil }
func (none) open(string) (io.ReadCloser, error) {
	return nil, fmt.Errorf("this interpreter was given no files: %w", fs.ErrPermission)
}

type tree struct{ fs.FS }

func (tree) resolve(from, name string) string          { return path.Join(path.Dir(from), name) }
func (tree) identity(name string) string               { return path.Clean(name) }
func (t tree) open(name string) (io.ReadCloser, error) { return t.Open(name) }
func (t tree) list(folder string) []string             { return entryNames(fs.ReadDir(t.FS, folder)) }

func entryNames(entries []fs.DirEntry, _ error) []string {
	var names []string
	for _, e := range entries {
		names = append(names, e.Name())
	}
	return names
}

type disk struct{}

func (disk) resolve(from, name string) string {
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(name, "~/") {
		return filepath.Join(home, name[2:])
	}
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(filepath.Dir(from), name)
}

func (disk) open(path string) (io.ReadCloser, error) { return os.Open(path) }
func (disk) list(folder string) []string             { return entryNames(os.ReadDir(folder)) }

func (disk) identity(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}
