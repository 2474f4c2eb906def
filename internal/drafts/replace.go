package drafts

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

// Replace makes a file appear whole or not at all. It keeps an old file's permissions and
// hard links, and gives a new one the usual permissions. The target must be no symbolic link.
func Replace(target string, content func(io.Writer) error) error {
	draft, discard, err := Create(filepath.Join(filepath.Dir(target), fmt.Sprintf(".sched-%x.tmp", rand.Uint64())))
	if err != nil {
		return err
	}
	defer discard()
	out := bufio.NewWriter(draft)
	if err = content(out); err == nil {
		err = out.Flush()
	}
	old, missing := os.Stat(target)
	if err == nil && missing == nil {
		err = draft.Chmod(old.Mode().Perm())
	}
	if err == nil {
		err = draft.Sync()
	}
	switch err = errors.Join(err, draft.Close()); {
	case err != nil:
	case missing == nil && hardLinked(old):
		err = copyOver(draft.Name(), target)
	default:
		err = os.Rename(draft.Name(), target)
	}
	return err
}

// copyOver changes a file in place, so that all its names see the change.
func copyOver(from, to string) error {
	src, err := os.Open(from)
	if err != nil {
		return err
	}
	defer func() { _ = src.Close() }() // it was only read
	dst, err := os.OpenFile(to, os.O_WRONLY|os.O_TRUNC, 0)
	if err != nil {
		return err
	}
	_, err = io.Copy(dst, src)
	return errors.Join(err, dst.Sync(), dst.Close())
}

// ReadOnly reports whether a file is marked so, which binds the superuser too, or this user may not write it.
// Renaming over it would ask only for leave to write its folder.
func ReadOnly(path string, info fs.FileInfo) bool {
	if info.Mode().Perm()&0o222 == 0 {
		return true
	}
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err == nil {
		_ = f.Close() // nothing was written
	}
	return errors.Is(err, fs.ErrPermission)
}
