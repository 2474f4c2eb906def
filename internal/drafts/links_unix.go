//go:build unix

package drafts

import (
	"io/fs"
	"syscall"
)

// hardLinked reports whether a file has further names.
func hardLinked(info fs.FileInfo) bool {
	stat, ok := info.Sys().(*syscall.Stat_t)
	return ok && stat.Nlink > 1
}
