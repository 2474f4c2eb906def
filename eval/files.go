package eval

import (
	"io"
	"path/filepath"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/files"
	"github.com/paretosched/sched/eval/internal/formula"
)

// Open reads a script, by the means that the options gave.
func (in *Interpreter) Open(path string) (Source, error) {
	path = in.files.Resolve("", path)
	data, err := in.files.Read(path)
	return Source{Name: path, Text: string(data)}, asErrors(in.fileError(0, err))
}

// Save writes [Interpreter.Script] to a file, which it replaces only if told to:
// otherwise the error is [fs.ErrExist]. It needs [WithDisk].
func (in *Interpreter) Save(path string, replace bool) error {
	path = in.files.Resolve("", path)
	script, err := in.Script()
	if err != nil {
		return err
	}
	inputs := in.model.Files()
	if filepath.Ext(path) == ".sched" {
		inputs = nil // a script may be saved over, since the new one stands for it; a table would be lost
	}
	if err = in.files.MayWrite(path, inputs); err == nil && !replace {
		err = in.files.Absent(path)
	}
	if err == nil {
		err = in.files.Write(path, func(w io.Writer) error {
			_, err := io.WriteString(w, script)
			return err
		})
	}
	return asErrors(in.fileError(0, err))
}

// fileError gives a failure to read or write the place of its statement.
func (in *Interpreter) fileError(at dsl.Pos, err error) error {
	return files.Place(in.model.Sources, at, err)
}

// path returns the file that a statement names: in quotes, or else by an expression.
func (r *run) path(file dsl.Quoted, computed *dsl.Expr, p place) (string, error) {
	if computed == nil {
		return r.files.Resolve(p.file, file.Text), nil
	}
	v, err := r.value(*computed, p)
	if err != nil {
		return "", err
	}
	name, _ := v.(string)
	if name == "" {
		return "", r.errorf(computed.Start, "a file's name must be a text, but this is %s", formula.Describe(v)).WithHint(`for example: ("front" + string(n) + ".csv")`)
	}
	return r.files.Resolve(p.file, name), nil
}

// readData reads a file for the model, within the run's allowance.
func (r *run) readData(name dsl.Quoted, path string) ([]byte, error) {
	r.model.PutFile(r.files.Identity(path))
	data, err := r.files.ReadOrdinary(path)
	if r.bytes += int64(len(data)); err == nil && r.bytes/4 > r.limits.FileBytes {
		err = r.limitErrorf(name.At, "read each file once", "with this file, the run reads more than the limit of %d bytes", 4*r.limits.FileBytes)
	}
	return data, r.fileError(name.At, err)
}

// protect notes the files that a script will read, so that an export before that point cannot replace one.
func (r *run) protect(file string, script []dsl.Statement) {
	dsl.Walk(script, func(s dsl.Statement) {
		switch s := s.(type) {
		case *dsl.Jobs:
			r.model.PutFile(r.files.Identity(r.files.Resolve(file, s.File.Text)))
		case *dsl.Table:
			r.model.PutFile(r.files.Identity(r.files.Resolve(file, s.File.Text)))
		case *dsl.Include:
			r.model.PutFile(r.files.Identity(r.files.Resolve(file, s.File.Text)))
		}
	})
}
