//go:build !unix

package drafts

import (
	"io/fs"
)

// hardLinked is false where a file's description does not count its names.
func hardLinked(fs.FileInfo) bool { return false }
