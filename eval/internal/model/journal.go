package model

import (
	"iter"
	"slices"
)

// reach is how far a change goes. Each goes as far as those before it, too.
type reach int

const (
	reachesNothing  reach = iota // a note, on which no value depends
	reachesValue                 // a param has another value
	reachesFormulas              // a param or a function has another formula, which has yet to be checked
	reachesProblem               // anything else
)

// version names a state of the declarations, by the last change that had each reach.
type version [reachesProblem + 1]int

// journal records how to take back each change.
type journal struct {
	undo []func()
	// version is that of the present state. Taking changes back brings the old one back.
	version        version
	changes, marks int
}

// Mark is a state to go back to.
type Mark struct {
	length  int
	version version
}

func (j *journal) changed(r reach) {
	j.changes++
	for ; r > reachesNothing; r-- {
		j.version[r] = j.changes
	}
}

// Version returns a number that differs whenever the declarations do. To learn whether a change matters, use a [Stamp].
func (j *journal) Version() int { return j.version[reachesValue] }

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
	journal *journal
	reach   reach
	// replaced, if not nil, hears of each change, also of one that is taken back. Either value may be nil.
	replaced func(old, now *T)

	index   map[string]int
	entries []entry[T]
	count   int
	emptied int // the journal has all that the registry held at this mark
}

type entry[T any] struct {
	key   string
	value *T  // nil once it is removed
	mark  int // the journal already has the value that it had at this mark
}

func newRegistry[T any](j *journal, r reach, replaced func(old, now *T)) registry[T] {
	return registry[T]{journal: j, reach: r, replaced: replaced, index: map[string]int{}, emptied: -1}
}

func (r *registry[T]) get(key string) *T {
	if i, ok := r.index[key]; ok {
		return r.entries[i].value
	}
	return nil
}

// put sets or, with nil, removes a value. The journal gets only a key's first change after a mark, so that loops do not fill it.
func (r *registry[T]) put(key string, value *T) {
	j := r.journal
	i, ok := r.index[key]
	if !ok {
		i = len(r.entries)
		r.index[key], r.entries = i, append(r.entries, entry[T]{key: key})
	}
	switch old := r.entries[i]; {
	case r.emptied == j.marks:
	case !ok:
		j.undo = append(j.undo, func() { r.forget(i) })
	case old.mark != j.marks:
		j.undo = append(j.undo, r.restorer(i, old.value))
	}
	r.entries[i].mark = j.marks
	r.set(i, value)
	j.changed(r.reach)
}

func (r *registry[T]) restorer(i int, value *T) func() { return func() { r.set(i, value) } }

// empty removes every value, without a word to replaced. It calls then, now and when the change is taken back.
func (r *registry[T]) empty(then func()) {
	j := r.journal
	if old := *r; r.emptied != j.marks {
		j.undo = append(j.undo, func() {
			*r = old
			then()
		})
	}
	r.index, r.entries, r.count, r.emptied = map[string]int{}, nil, 0, j.marks
	then()
	j.changed(r.reach)
}

func (r *registry[T]) set(i int, value *T) {
	old := r.entries[i].value
	if old != nil {
		r.count--
	}
	if r.entries[i].value = value; value != nil {
		r.count++
	}
	if r.replaced != nil && old != value {
		r.replaced(old, value)
	}
}

// forget takes back the coming of a key. Only notes, whose changes may leave the journal, can stand after it.
func (r *registry[T]) forget(i int) {
	if r.set(i, nil); i == len(r.entries)-1 {
		delete(r.index, r.entries[i].key)
		r.entries = r.entries[:i]
	}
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
