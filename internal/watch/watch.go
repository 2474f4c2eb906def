// Package watch tells when a file that was read has changed.
//
// It looks at each path ten times a second. A model has few files, and asking by
// path gives the right answer where the system's notifications do not: for a
// save that renames, a link that is pointed elsewhere, a folder that does not
// exist yet, and a network drive.
//
// A file is noted before it is read, so a change during the read is seen too.
package watch

import (
	"context"
	"os"
	"slices"
	"sync"
	"time"
)

const (
	interval = 100 * time.Millisecond
	// absence is how long a save may leave no file at the path.
	absence = time.Second
	// patience ends the wait for files that never stop changing.
	patience = 3 * time.Second
)

// Set is the files of one run. Its zero value is empty, and it is safe for concurrent use.
type Set struct {
	mu    sync.Mutex
	files []*stamp
	seen  map[string]bool
}

// Add notes the state of a file that is about to be read, which need not exist.
func (s *Set) Add(path string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.seen == nil {
		s.seen = map[string]bool{}
	}
	if !s.seen[path] {
		s.seen[path], s.files = true, append(s.files, newStamp(path))
	}
}

// Ignore stops watching a file that the run itself is about to write, by any of its names.
func (s *Set) Ignore(path string) {
	info, _ := os.Stat(path) // nil is the same as no file
	s.mu.Lock()
	defer s.mu.Unlock()
	s.files = slices.DeleteFunc(s.files, func(f *stamp) bool { return f.path == path || os.SameFile(f.info, info) })
}

// Paths returns the files in the order in which they were added.
func (s *Set) Paths() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	paths := make([]string, len(s.files))
	for i, f := range s.files {
		paths[i] = f.path
	}
	return paths
}

// Changed returns the files that are not as they were when they were added.
func (s *Set) Changed() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	var paths []string
	for _, f := range s.files {
		if f.changed() {
			paths = append(paths, f.path)
		}
	}
	return paths
}

// Wait returns when a file has changed, or ctx has ended.
func (s *Set) Wait(ctx context.Context) {
	for pause(ctx) {
		if len(s.Changed()) > 0 {
			return
		}
	}
}

// Settle returns when a save seems over: the files have stopped changing, and any that vanished is back.
func (s *Set) Settle(ctx context.Context) {
	for start := time.Now(); time.Since(start) < patience; {
		var now Set
		for _, path := range s.Paths() {
			now.Add(path)
		}
		if !pause(ctx) || len(now.Changed()) == 0 && (!s.lostOne() || time.Since(start) > absence) {
			return
		}
	}
}

func (s *Set) lostOne() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.ContainsFunc(s.files, func(f *stamp) bool {
		_, err := os.Stat(f.path)
		return f.info != nil && err != nil
	})
}

// pause waits for one interval, and reports whether ctx is still alive.
func pause(ctx context.Context) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(interval):
		return true
	}
}
