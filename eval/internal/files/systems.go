package files

import (
	"cmp"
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
func (t tree) list(folder string) []string             { return entryNames(fs.ReadDir(t.FS, path.Clean(folder))) }

func entryNames(entries []fs.DirEntry, _ error) []string {
	var names []string
	for _, e := range entries {
		names = append(names, e.Name())
	}
	return names
}

type disk struct{}

// resolve gives ".." the system's meaning. After a linked folder, that is not the folder which the path names before it.
func (d disk) resolve(from, name string) string {
	folder, _ := filepath.Split(from)
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(name, "~/") {
		folder, name = home+string(filepath.Separator), name[2:]
	} else if filepath.IsAbs(name) {
		return name
	}
	full, short := folder+name, filepath.Clean(folder+name)
	if strings.Contains(full, "..") && d.identity(full) != d.identity(short) {
		return full
	}
	return short
}

func (disk) open(path string) (io.ReadCloser, error) { return os.Open(path) }
func (disk) list(folder string) []string             { return entryNames(os.ReadDir(cmp.Or(folder, "."))) }

// maxLinks ends a chain of links that goes round in a cycle.
const maxLinks = 64

// identity follows every link, also one whose target does not exist yet.
func (disk) identity(path string) string {
	if here, err := os.Getwd(); err == nil && !filepath.IsAbs(path) {
		if filepath.Separator == '/' {
			path = here + "/" + path // filepath.Abs would drop "link/.."
		} else if full, err := filepath.Abs(path); err == nil {
			path = full
		}
	}
	for range maxLinks {
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(folder)
		if err != nil {
			break
		}
		target, err := os.Readlink(filepath.Join(folder, name))
		if err != nil {
			return filepath.Join(folder, name)
		}
		if path = target; !filepath.IsAbs(target) {
			path = folder + string(filepath.Separator) + target
		}
	}
	return filepath.Clean(path)
}
