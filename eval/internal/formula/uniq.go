package formula

import (
	"slices"

	"github.com/paretosched/sched/internal/num"
)

// uniq keeps each item of a list that is not == to one kept before it.
func (m *Machine) uniq(args []any) (any, error) {
	plain, err := m.Plain(args[0])
	list, ok := plain.([]any)
	if err != nil {
		return nil, err
	} else if !ok {
		return nil, errorf("", "uniq needs a list, but got %s", Describe(args[0]))
	}
	kept, seen := []any{}, seenValues{machine: m, texts: map[string]bool{}}
	for _, item := range list {
		if isNew, err := seen.add(item); err != nil {
			return nil, err
		} else if isNew {
			kept = append(kept, item)
		}
	}
	return kept, nil
}

// seenValues is a set of values that came from [Machine.Plain].
type seenValues struct {
	machine *Machine
	numbers []float64 // sorted
	texts   map[string]bool
	others  []any
}

// add reports whether a value is new.
func (s *seenValues) add(v any) (bool, error) {
	if x, ok := AsNumber(v); ok {
		i, _ := slices.BinarySearch(s.numbers, x)
		if i > 0 && num.Sub(x, s.numbers[i-1]) == 0 || i < len(s.numbers) && num.Sub(x, s.numbers[i]) == 0 {
			return false, nil
		}
		s.numbers = slices.Insert(s.numbers, i, x)
		return true, s.machine.Spend(4 + (len(s.numbers)-i)/64)
	}
	if words, ok := v.(string); ok {
		isNew := !s.texts[words]
		s.texts[words] = true
		return isNew, nil
	}
	for _, other := range s.others {
		if same, err := s.machine.Equal(v, other); same || err != nil {
			return false, err
		}
	}
	s.others = append(s.others, v)
	return true, nil
}
