package watch

import (
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"time"
)

const (
	// clockStep is that of the coarsest file systems. Two saves within it may have one time.
	clockStep = 2 * time.Second
	// mostSummed bounds the work of a look at one file.
	mostSummed = 32 << 20
)

// stamp is the state of a file at some moment.
type stamp struct {
	path  string
	info  fs.FileInfo // nil if there was no file
	taken time.Time

	// A file is fresh while another save could leave its time as it is. Only then is its content compared.
	fresh   bool
	sum     uint32
	differs bool // once it has, it stays so
}

func newStamp(path string) *stamp {
	s := &stamp{path: path, taken: time.Now()}
	info, err := os.Stat(path)
	if err != nil {
		return s
	}
	s.info = info
	os.SameFile(info, info) // Windows looks a file's identity up at the first comparison
	if s.fresh = info.Mode().IsRegular() && s.taken.Sub(info.ModTime()).Abs() < clockStep; s.fresh {
		s.sum = checksum(path)
	}
	return s
}

func (s *stamp) changed() bool {
	now, err := os.Stat(s.path)
	switch {
	case s.differs:
	case err != nil || s.info == nil:
		s.differs = (err != nil) != (s.info == nil)
	case now.Mode() != s.info.Mode():
		s.differs = true
	case !now.Mode().IsRegular(): // it cannot be read, whatever happens in it
	case now.Size() != s.info.Size() || !now.ModTime().Equal(s.info.ModTime()) || !os.SameFile(now, s.info):
		s.differs = true
	case s.fresh:
		s.fresh = time.Since(s.taken) < clockStep
		s.differs = checksum(s.path) != s.sum
	}
	return s.differs
}

// checksum covers as much of a file as can be read.
func checksum(path string) uint32 {
	sum := crc32.NewIEEE()
	if f, err := os.Open(path); err == nil {
		_, _ = io.CopyN(sum, f, mostSummed)
		_ = f.Close() // it was only read
	}
	return sum.Sum32()
}
