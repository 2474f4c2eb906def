package report

import (
	"context"
	"encoding/csv"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/paretosched/sched/internal/num"
	"github.com/paretosched/sched/internal/text"
)

// CSV writes a row for each point: into a file for a spreadsheet, or else for a program.
func (r *Result) CSV(ctx context.Context, w io.Writer, orders, file bool) error {
	return r.frontSheet(orders, file).writeCSV(ctx, w, file)
}

// PointCSV writes a row for each job of a point's schedule, for a spreadsheet.
func (r *Result) PointCSV(ctx context.Context, w io.Writer, point int) error {
	return r.scheduleSheet(point).writeCSV(ctx, w, true)
}

func (s sheet) writeCSV(ctx context.Context, w io.Writer, file bool) error {
	out := csv.NewWriter(w)
	if out.UseCRLF = file; file { // Excel needs the mark to open it as UTF-8
		if _, err := io.WriteString(w, "\ufeff"); err != nil {
			return err
		}
	}
	var record []string
	for _, name := range s.header {
		record = append(record, inert(name))
	}
	err := out.Write(record)
	for row := range s.rows {
		if err != nil {
			break
		}
		for i, cell := range row {
			record[i] = cell.String()
		}
		if err = out.Write(record); err == nil {
			err = ctx.Err()
		}
	}
	if out.Flush(); err == nil {
		err = out.Error()
	}
	return err
}

// String writes a cell for a CSV file.
func (c Cell) String() string {
	switch c.Kind {
	case Text:
		return inert(c.Text)
	case Number:
		return num.Format(c.Number)
	case Truth:
		return strings.ToUpper(strconv.FormatBool(c.Number != 0))
	case Day:
		return c.Time.Format(time.DateOnly)
	case Moment:
		return strings.TrimSuffix(c.Time.Format(time.DateTime), ":00")
	}
	return ""
}

// inert keeps a spreadsheet from taking a text for a formula.
func inert(s string) string {
	s = text.Safe(s)
	if rest := strings.TrimSpace(s); rest != "" && strings.ContainsAny(rest[:1], "=+-@") {
		return "'" + s
	}
	return s
}
