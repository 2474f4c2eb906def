package report

import (
	"context"
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"github.com/paretosched/sched/internal/num"
	"github.com/paretosched/sched/internal/text"
)

// cell keeps a spreadsheet from taking a name for a formula.
func cell(name string) string {
	name = text.Safe(name)
	if rest := strings.TrimSpace(name); rest != "" && strings.ContainsAny(rest[:1], "=+-@") {
		return "'" + name
	}
	return name
}

// spreadsheet returns a writer for a file that Excel opens as UTF-8.
func spreadsheet(w io.Writer) (*csv.Writer, error) {
	out := csv.NewWriter(w)
	out.UseCRLF = true
	_, err := io.WriteString(w, "\ufeff")
	return out, err
}

// CSV writes a row for each point. A file for a spreadsheet also has the status, which nothing else would tell its reader.
func (r *Result) CSV(ctx context.Context, w io.Writer, orders, file bool) (err error) {
	out := csv.NewWriter(w)
	if file {
		if out, err = spreadsheet(w); err != nil {
			return err
		}
	}
	var row, names []string
	for _, a := range r.Agents {
		row = append(row, cell(a.Name))
	}
	if orders {
		row = append(row, "order")
		for _, job := range r.Jobs {
			names = append(names, Name(job.Name))
		}
	}
	if file {
		row = append(row, "status")
	}
	err = out.Write(row)
	var order []byte
	for i := 0; i < r.Points && err == nil; i++ {
		row = row[:0]
		for a := range r.Agents {
			row = append(row, num.Format(r.Value(i, a)))
		}
		if orders {
			order = order[:0]
			for _, j := range r.Order(i) {
				order = append(append(order, names[j]...), ' ')
			}
			row = append(row, string(order[:max(0, len(order)-1)]))
		}
		if file {
			row = append(row, string(r.Status))
		}
		if err = out.Write(row); err == nil {
			err = ctx.Err()
		}
	}
	if out.Flush(); err == nil {
		err = out.Error()
	}
	return err
}

// PointCSV writes a row for each job of a point's schedule, for a spreadsheet.
func (r *Result) PointCSV(w io.Writer, point int) error {
	out, err := spreadsheet(w)
	if err != nil {
		return err
	}
	header := []string{"position", "job", "agent", "start", "end"}
	for _, a := range r.Agents {
		header = append(header, "cost "+text.Safe(a.Name))
	}
	rows := [][]string{append(header, "slack")}
	for k, s := range r.Schedule(point) {
		row := []string{strconv.Itoa(k + 1), cell(s.Name), cell(strings.Join(r.owners(s.Job), ", ")), num.Format(s.Start), num.Format(s.End)}
		for i := range r.Agents {
			row = append(row, optional(s.Costs[i], s.In[i]))
		}
		rows = append(rows, append(row, optional(s.Slack())))
	}
	return out.WriteAll(rows)
}

func optional(x float64, present bool) string {
	if !present {
		return ""
	}
	return num.Format(x)
}
