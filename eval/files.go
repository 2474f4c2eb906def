package eval

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/internal/text"
)

// files is an interpreter's means to read and write.
type files interface {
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

// fileError words a failure to read or write, for the statement at a place.
func (in *Interpreter) fileError(at dsl.Pos, verb, name string, err error) *dsl.Diagnostic {
	cause := err
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		cause = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		cause = e.Err
	}
	d := in.model.Sources.Errorf(at, "cannot %s %s: %v", verb, name, cause)
	switch d.Err = err; {
	case errors.Is(err, fs.ErrNotExist) && verb == "read":
		d.Hint = text.Suggest(filepath.Base(name), slices.Values(in.files.list(filepath.Dir(name))), "check the path; in a script it is relative to that script's folder")
	case errors.Is(err, fs.ErrNotExist):
		d.Hint = "make its folder first"
	case errors.Is(err, ErrLimit):
		d.Hint = "split the file"
	}
	return d
}

// limitError is a limit in words.
type limitError string

func (e limitError) Error() string { return string(e) }
func (limitError) Unwrap() error   { return ErrLimit }

func (in *Interpreter) tooLarge() error {
	return limitError(fmt.Sprintf("it is larger than the limit of %d bytes", in.limits.FileBytes))
}

// read returns a file that a statement names.
func (in *Interpreter) read(at dsl.Pos, name string) ([]byte, error) {
	if _, onDisk := in.files.(disk); onDisk && at != 0 {
		if info, err := os.Stat(name); err == nil && !info.Mode().IsRegular() { // opening a pipe could wait for ever
			return nil, in.fileError(at, "read", name, errors.New("it is not an ordinary file"))
		}
	}
	f, err := in.files.open(name)
	if err != nil {
		return nil, in.fileError(at, "read", name, err)
	}
	defer func() { _ = f.Close() }() // it was only read
	data, err := io.ReadAll(io.LimitReader(f, min(in.limits.FileBytes, 1<<60)+1))
	if err == nil && int64(len(data)) > in.limits.FileBytes {
		err = in.tooLarge()
	}
	if err != nil {
		return nil, in.fileError(at, "read", name, err)
	}
	return data, nil
}

// Open reads a script, by the means that the options gave.
func (in *Interpreter) Open(path string) (Source, error) {
	path = in.files.resolve("", path)
	data, err := in.read(0, path)
	return Source{Name: path, Text: string(data)}, asErrors(err)
}

// Save writes [Interpreter.Script] to a file, which it replaces only if told to:
// otherwise the error is [fs.ErrExist]. It needs [WithDisk].
func (in *Interpreter) Save(path string, replace bool) error {
	path = in.files.resolve("", path)
	script, err := in.Script()
	if err != nil {
		return err
	}
	// A script may be saved over, since the new one stands for it. A table would be lost.
	if err = in.mayWrite(0, path, filepath.Ext(path) == ".sched"); err != nil {
		return asErrors(err)
	}
	if _, err := os.Lstat(path); err == nil && !replace {
		return asErrors(in.fileError(0, "write", path, fs.ErrExist))
	}
	return asErrors(in.write(0, path, func(w io.Writer) error {
		_, err := io.WriteString(w, script)
		return err
	}))
}

// mayWrite refuses what the interpreter has no means for, and unless told otherwise a file that the model reads.
func (in *Interpreter) mayWrite(at dsl.Pos, path string, evenIfRead bool) error {
	if _, onDisk := in.files.(disk); !onDisk {
		return in.fileError(at, "write", path, fmt.Errorf("this interpreter may not write files: %w", fs.ErrPermission))
	}
	target, err := os.Stat(path)
	if err != nil {
		return nil //nolint:nilerr // there is nothing to lose, and writing will report any other fault
	}
	if !target.Mode().IsRegular() {
		return in.fileError(at, "write", path, errors.New("it is not an ordinary file")).WithHint("choose another name")
	}
	for _, read := range in.model.Files() {
		if info, err := os.Stat(read); err == nil && os.SameFile(info, target) && !evenIfRead {
			return in.fileError(at, "write", path, errors.New("the model reads this file")).WithHint("choose another name")
		}
	}
	return nil
}

// write makes a file appear whole or not at all. It keeps an old file's
// permissions and any link to it, and gives a new one the usual permissions.
func (in *Interpreter) write(at dsl.Pos, path string, content func(io.Writer) error) error {
	target := in.files.identity(path)
	f, err := os.OpenFile(filepath.Join(filepath.Dir(target), fmt.Sprintf(".sched-%x.tmp", rand.Uint64())), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return in.fileError(at, "write", path, err)
	}
	out := bufio.NewWriter(f)
	if err = content(out); err == nil {
		err = out.Flush()
	}
	if old, missing := os.Stat(target); err == nil && missing == nil {
		err = f.Chmod(old.Mode().Perm())
	}
	if err == nil {
		err = f.Sync()
	}
	if err = errors.Join(err, f.Close()); err == nil {
		err = os.Rename(f.Name(), target)
	}
	if err != nil {
		_ = os.Remove(f.Name()) // the first error is the one that matters
		return in.fileError(at, "write", path, err)
	}
	return nil
}
