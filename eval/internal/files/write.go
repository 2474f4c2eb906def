package files

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

func writeError(path string, err error) *Error {
	e := &Error{Verb: "write", Path: path, Err: err}
	if errors.Is(err, fs.ErrNotExist) {
		e.Hint = "make its folder first"
	}
	return e
}

// MayWrite refuses what the store has no means for, and a file that is one of the inputs.
func (s Store) MayWrite(path string, inputs []string) error {
	if !s.onDisk() {
		return writeError(path, fmt.Errorf("this interpreter may not write files: %w", fs.ErrPermission))
	}
	target, err := os.Stat(path)
	if err != nil {
		return nil //nolint:nilerr // there is nothing to lose, and writing will report any other fault
	}
	refuse := func(why error) error { return &Error{Verb: "write", Path: path, Err: why, Hint: "choose another name"} }
	if !target.Mode().IsRegular() {
		return refuse(errNotOrdinary)
	}
	for _, read := range inputs {
		if info, err := os.Stat(read); err == nil && os.SameFile(info, target) {
			return refuse(errors.New("the model reads this file"))
		}
	}
	return nil
}

// Absent refuses a path at which there is something, with [fs.ErrExist].
func (s Store) Absent(path string) error {
	if _, err := os.Lstat(path); err == nil {
		return writeError(path, fs.ErrExist)
	}
	return nil
}

// Write makes a file appear whole or not at all. It keeps an old file's
// permissions and any link to it, and gives a new one the usual permissions.
func (s Store) Write(path string, content func(io.Writer) error) error {
	target := s.Identity(path)
	f, err := os.OpenFile(filepath.Join(filepath.Dir(target), fmt.Sprintf(".sched-%x.tmp", rand.Uint64())), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return writeError(path, err)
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
		return writeError(path, err)
	}
	return nil
}
