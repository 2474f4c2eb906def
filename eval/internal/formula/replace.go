package formula

import (
	"maps"
	"reflect"
	"slices"
)

// Replace returns v with another value in the place of each [Object]. Parts without one are shared, not copied.
func Replace(v any, with func(Object) any) any { return newReplacer(with).value(v) }

// replacer visits each list and map once, however often a value holds it.
type replacer struct {
	with func(Object) any
	done map[container]replaced
}

// container identifies a list or a map.
type container struct {
	address uintptr
	length  int
}

type replaced struct {
	old, now any // old keeps its address from being used again
	differs  bool
}

func newReplacer(with func(Object) any) *replacer {
	return &replacer{with: with, done: map[container]replaced{}}
}

func (r *replacer) value(v any) any { return r.visit(v, 0).now }

// maxReplaceDepth keeps the stack small. No formula can reach what lies deeper without a loop.
const maxReplaceDepth = 10 * maxDepth

func (r *replacer) visit(v any, depth int) replaced {
	switch v := v.(type) {
	case Object:
		return replaced{v, r.with(v), true}
	case []any, map[string]any:
		of := reflect.ValueOf(v)
		id := container{of.Pointer(), of.Len()}
		done, ok := r.done[id]
		if !ok && id.length > 0 && depth < maxReplaceDepth {
			done, ok = r.parts(v, depth+1), true
			r.done[id] = done
		}
		if ok {
			return done
		}
	}
	return replaced{v, v, false}
}

func (r *replacer) parts(v any, depth int) replaced {
	out := replaced{v, v, false}
	list, _ := v.([]any)
	for i, item := range list {
		if part := r.visit(item, depth); part.differs {
			if !out.differs {
				list = slices.Clone(list)
				out.now, out.differs = list, true
			}
			list[i] = part.now
		}
	}
	fields, _ := v.(map[string]any)
	for key, field := range fields {
		if part := r.visit(field, depth); part.differs {
			if !out.differs {
				fields = maps.Clone(fields)
				out.now, out.differs = fields, true
			}
			fields[key] = part.now
		}
	}
	return out
}
