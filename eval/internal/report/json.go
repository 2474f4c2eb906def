package report

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/paretosched/sched/internal/num"
	"github.com/paretosched/sched/internal/text"
	"github.com/paretosched/sched/solver"
)

// FormatVersion is the JSON's "format". Fields may be added under it; none may change or go.
const FormatVersion = 1

type jsonHead struct {
	Format   int           `json:"format"`
	Status   solver.Status `json:"status"`
	Method   string        `json:"method"`
	Problem  string        `json:"problem"`
	Agents   []string      `json:"agents"`
	Stopped  string        `json:"stopped,omitempty"`
	Sampled  bool          `json:"sampled,omitempty"`
	Conflict []Clash       `json:"conflict,omitempty"`
	Minimal  *bool         `json:"minimal,omitempty"`
	Bound    [][]float64   `json:"bound,omitempty"`
	Gap      *float64      `json:"gap,omitempty"`
}

type jsonSlot struct {
	Job     string    `json:"job"`
	Agents  []string  `json:"agents"`
	Start   float64   `json:"start"`
	End     float64   `json:"end"`
	StartAt string    `json:"start_at,omitempty"`
	EndAt   string    `json:"end_at,omitempty"`
	Setup   *float64  `json:"setup,omitempty"`
	Costs   []float64 `json:"costs"`
	Slack   *float64  `json:"slack,omitempty"`
}

// marshal returns JSON with every character escaped that a terminal would act on.
func marshal[T jsonHead | []jsonSlot | string](v T) []byte {
	var b bytes.Buffer
	enc := json.NewEncoder(&b)
	enc.SetEscapeHTML(false)
	_ = enc.Encode(v) // these types, with finite numbers, always encode
	var out []byte
	for _, r := range strings.TrimSpace(b.String()) {
		if r >= 0x7f && text.Safe(string(r)) != string(r) {
			out = fmt.Appendf(out, `\u%04x`, r)
		} else {
			out = append(out, string(r)...)
		}
	}
	return out
}

// JSON writes the result on one line. It makes the orders one by one, and holds none.
func (r *Result) JSON(ctx context.Context, w io.Writer, orders bool) error {
	return r.json(ctx, w, 0, r.Points, orders, false)
}

// PointJSON is [Result.JSON] with one point, which also has its schedule.
func (r *Result) PointJSON(ctx context.Context, w io.Writer, point int) error {
	return r.json(ctx, w, point, point+1, true, true)
}

func (r *Result) json(ctx context.Context, w io.Writer, from, to int, orders, schedules bool) error {
	head := jsonHead{Format: FormatVersion, Status: r.Status, Method: r.Method, Problem: r.Problem, Stopped: r.Stopped, Sampled: r.Sampled, Conflict: r.Conflict}
	head.Agents, head.Bound, head.Gap = r.AgentNames(), r.Bound, r.Gap
	if r.Status == solver.Infeasible {
		head.Minimal = &r.Minimal
	}
	var names [][]byte
	for i := 0; orders && i < len(r.Jobs); i++ {
		names = append(names, append(marshal(r.Jobs[i].Name), ','))
	}
	out := bufio.NewWriterSize(w, 1<<16)
	b := append(bytes.TrimSuffix(marshal(head), []byte("}")), `,"points":[`...)
	for i := from; i < to; i++ {
		if i > from {
			b = append(b, ',')
		}
		b = append(r.appendValues(append(b, `{"values":[`...), i), ']')
		if r.Status != solver.Optimal && r.IsProven(i) {
			b = append(b, `,"proven":true`...)
		}
		if orders {
			b = appendNames(append(b, `,"order":`...), names, r.Order(i))
		}
		if orders && r.Batched {
			b = append(b, `,"batches":[`...)
			for _, batch := range r.Batches(i) {
				b = append(appendNames(b, names, batch), ',')
			}
			b = append(bytes.TrimSuffix(b, []byte(",")), ']')
		}
		if schedules {
			b = append(append(b, `,"schedule":`...), marshal(r.jsonSlots(i))...)
		}
		if err := write(ctx, out, append(b, '}')); err != nil {
			return err
		}
		b = b[:0]
	}
	if err := write(ctx, out, append(b, "]}\n"...)); err != nil {
		return err
	}
	return out.Flush()
}

// appendNames lists jobs. Each of the names ends with a comma.
func appendNames(b []byte, names [][]byte, jobs []int) []byte {
	b = append(b, '[')
	for _, j := range jobs {
		b = append(b, names[j]...)
	}
	return append(bytes.TrimSuffix(b, []byte(",")), ']')
}

func write(ctx context.Context, w io.Writer, b []byte) error {
	if _, err := w.Write(b); err != nil {
		return err
	}
	return ctx.Err()
}

func (r *Result) appendValues(b []byte, point int) []byte {
	for a := range r.Agents {
		if a > 0 {
			b = append(b, ',')
		}
		b = num.Append(b, r.Value(point, a))
	}
	return b
}

func (r *Result) jsonSlots(point int) []jsonSlot {
	slots := []jsonSlot{}
	for _, s := range r.Schedule(point) {
		slot := jsonSlot{Job: s.Name, Agents: r.owners(s.Job), Start: s.Start, End: s.End}
		for i := range r.Agents {
			if s.In[i] {
				slot.Costs = append(slot.Costs, s.Costs[i])
			}
		}
		if r.Clock != nil {
			slot.StartAt, slot.EndAt = r.Clock.ISO(s.Start), r.Clock.ISO(s.End)
		}
		if r.Setups {
			slot.Setup = &s.Setup
		}
		if slack, ok := s.Slack(); ok {
			slot.Slack = &slack
		}
		slots = append(slots, slot)
	}
	return slots
}
