// Package drafts writes a file under a temporary name, and then puts it in place. It knows the
// drafts that are being written, so that a process which must exit at once leaves none behind.
package drafts

import (
	"os"
	"sync"
)

var (
	mu    sync.Mutex
	paths = map[string]bool{}
)

// Create makes a new file, and returns it with a function that removes it unless it has been renamed.
func Create(path string) (draft *os.File, discard func(), err error) {
	mu.Lock()
	defer mu.Unlock()
	if draft, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
		return nil, nil, err
	}
	paths[path] = true
	return draft, func() {
		mu.Lock()
		defer mu.Unlock()
		_ = os.Remove(path) // it is gone already if it was renamed
		delete(paths, path)
	}, nil
}

// Exit removes all drafts and ends the process.
func Exit(code int) {
	mu.Lock() // for good, so that no other is begun
	for path := range paths {
		_ = os.Remove(path) // there is nobody left to tell
	}
	os.Exit(code)
}
