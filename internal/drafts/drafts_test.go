package drafts

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

func TestExitRemovesWhatIsBeingWritten(t *testing.T) {
	if dir := os.Getenv("DRAFTS_DIR"); dir != "" {
		draft, _, err := Create(filepath.Join(dir, "draft"))
		if err != nil || draft.Close() != nil {
			t.Fatal(err)
		}
		Exit(143)
	}
	dir := t.TempDir()
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run="+t.Name())
	cmd.Env = append(os.Environ(), "DRAFTS_DIR="+dir)
	out, _ := cmd.CombinedOutput() // the code says it all
	if left, err := os.ReadDir(dir); cmd.ProcessState.ExitCode() != 143 || err != nil || len(left) > 0 {
		t.Errorf("%v, and left %v (%v): %s", cmd.ProcessState, left, err, out)
	}
}
