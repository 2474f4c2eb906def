package repl

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/peterh/liner"
)

// history is the file of earlier lines. Each is appended as it is entered, so
// that neither a crash nor a second REPL loses any.
type history struct {
	path  string // "" once it has proved impossible to write
	lines []string
}

// stateFolder follows the XDG convention, which os has no function for.
func stateFolder() (string, error) {
	if folder := os.Getenv("XDG_STATE_HOME"); filepath.IsAbs(folder) {
		return folder, nil
	}
	if runtime.GOOS == "windows" {
		return os.UserCacheDir()
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "state"), err
}

func openHistory() *history {
	folder, err := stateFolder()
	if err != nil {
		return &history{}
	}
	h := &history{path: filepath.Join(folder, "sched", "history")}
	data, _ := os.ReadFile(h.path) // at first there is none
	all := strings.FieldsFunc(strings.ToValidUTF8(string(data), "?"), func(r rune) bool { return r == '\n' })
	if h.lines = all[max(0, len(all)-liner.HistoryLimit):]; len(all) > 4*liner.HistoryLimit {
		_ = os.WriteFile(h.path, []byte(strings.Join(h.lines, "\n")+"\n"), 0o600) // add reports a file that cannot be written
	}
	return h
}

func (h *history) add(line string) {
	if h.path == "" {
		return
	}
	err := os.MkdirAll(filepath.Dir(h.path), 0o700)
	var f *os.File
	if err == nil {
		f, err = os.OpenFile(h.path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	}
	if err == nil {
		_, err = f.WriteString(line + "\n")
		err = errors.Join(err, f.Close())
	}
	if err != nil {
		fmt.Fprintf(os.Stderr, "warning: history will not be kept: %v\n", err)
		h.path = ""
	}
}
