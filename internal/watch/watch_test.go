//go:build unix

package watch

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

func TestWhatCountsAsAChange(t *testing.T) {
	const before = "echo 1 >f; touch -r f then"
	for _, c := range []struct {
		name, before, path, after string
		changed                   bool
	}{
		{"nothing", before, "f", "cat f", false},
		{"a neighbour", before, "f", "echo 2 >g; echo 2 >'~$f'", false},
		{"in place", before, "f", "echo 22 >f", true},
		{"the same size and time", before, "f", "echo 2 >f; touch -r then f", true},
		{"an older file renamed over it", "echo 1 >f; echo 2 >g; touch -t 200001010000 f g", "f", "mv g f", true},
		{"removed", before, "f", "rm f", true},
		{"made readable", "echo 1 >f; chmod 0 f", "f", "chmod 600 f", true},
		{"still missing", "", "d/f", "mkdir d", false},
		{"made, with its folder", "", "d/f", "mkdir d; echo 1 >d/f", true},
		{"its folder replaced", "mkdir d e; echo 1 >d/f; echo 2 >e/f", "d/f", "mv d old; mv e d", true},
		{"a link's target", "mkdir d; echo 1 >d/f; ln -s d/f f", "f", "echo 22 >d/f", true},
		{"a link pointed elsewhere", "echo 1 >a; echo 2 >b; ln -s a f", "f", "ln -sf b f", true},
		{"a folder's content", "mkdir d", "d", "echo 1 >d/f", false},
		{"a pipe", "mkfifo f", "f", "touch f", false},
	} {
		dir := t.TempDir()
		shell := func(script string) {
			cmd := exec.CommandContext(t.Context(), "sh", "-ec", script)
			cmd.Dir = dir
			if out, err := cmd.CombinedOutput(); err != nil {
				t.Fatalf("%s: %v: %s", c.name, err, out)
			}
		}
		var s Set
		shell(c.before)
		s.Add(filepath.Join(dir, c.path))
		shell(c.after)
		s.Add(filepath.Join(dir, c.path)) // a second read does not hide the change
		if got := s.Changed(); len(got) > 0 != c.changed {
			t.Errorf("%s: the changed files are %q", c.name, got)
		}
	}
}

func TestItsOwnWritesAreIgnoredUnderAnyName(t *testing.T) {
	file, link := filepath.Join(t.TempDir(), "f"), filepath.Join(t.TempDir(), "link")
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	must(os.WriteFile(file, nil, 0o600))
	must(os.Symlink(file, link))
	var s Set
	s.Add(file)
	s.Ignore(link)
	must(os.WriteFile(link, []byte("row"), 0o600))
	s.Add(file)
	must(os.WriteFile(link, []byte("rows"), 0o600))
	if got := s.Changed(); len(got) > 0 {
		t.Errorf("the changed files are %q", got)
	}
}
