package model

import (
	"iter"
	"slices"
)

// journal records how to take back each change.
type journal struct {
	undo []func()
	// version names the present state. Taking changes back brings its old name back.
	version, versions int
	marks             int
}

// Mark is a state to go back to.
type Mark struct{ length, version int }

func (j *journal) changed() {
	j.versions++
	j.version = j.versions
}

func (j *journal) record(undo func()) {
	j.undo = append(j.undo, undo)
	j.changed()
}

// Version returns a number that differs whenever the declarations do.
func (j *journal) Version() int { return j.version }

// Mark returns the present state.
func (j *journal) Mark() Mark {
	j.marks++
	return Mark{len(j.undo), j.version}
}

// Rollback takes back the changes since the mark.
func (j *journal) Rollback(to Mark) { j.Detach(to)() }

// Detach takes the changes since the mark out of the journal, and returns a
// function that takes them back. Later changes must be taken back first.
func (j *journal) Detach(from Mark) func() {
	steps := slices.Clone(j.undo[from.length:])
	clear(j.undo[from.length:])
	j.undo = j.undo[:from.length]
	j.marks++
	return func() {
		for _, step := range slices.Backward(steps) {
			step()
		}
		j.version = from.version
	}
}

// registry is a map that keeps the order in which keys first came.
type registry[T any] struct {
	index   map[string]int
	entries []entry[T]
	count   int
}

type entry[T any] struct {
	key   string
	value *T  // nil once it is removed
	mark  int // the journal already has the value that it had at this mark
}

func (r *registry[T]) get(key string) *T {
	if i, ok := r.index[key]; ok {
		return r.entries[i].value
	}
	return nil
}

// put sets or, with nil, removes a value. It reports whether the key had changed since the last mark already.
func (r *registry[T]) put(j *journal, key string, value *T) bool {
	i, ok := r.index[key]
	again := ok && r.entries[i].mark == j.marks
	switch {
	case again: // a loop that sets one param does not fill the journal
		j.changed()
	case ok:
		old := r.entries[i].value
		j.record(func() { r.set(i, old) })
	default:
		if r.index == nil {
			r.index = map[string]int{}
		}
		i = len(r.entries)
		r.index[key], r.entries = i, append(r.entries, entry[T]{key: key})
		j.record(r.pop)
	}
	r.entries[i].mark = j.marks
	r.set(i, value)
	return again
}

func (r *registry[T]) set(i int, value *T) {
	if r.entries[i].value != nil {
		r.count--
	}
	if r.entries[i].value = value; value != nil {
		r.count++
	}
}

func (r *registry[T]) pop() {
	last := len(r.entries) - 1
	r.set(last, nil)
	delete(r.index, r.entries[last].key)
	r.entries = r.entries[:last]
}

func (r *registry[T]) all() iter.Seq[*T] {
	return func(yield func(*T) bool) {
		for _, e := range r.entries {
			if e.value != nil && !yield(e.value) {
				return
			}
		}
	}
}

func (r *registry[T]) keys() []string {
	keys := make([]string, 0, r.count)
	for _, e := range r.entries {
		if e.value != nil {
			keys = append(keys, e.key)
		}
	}
	return keys
}
