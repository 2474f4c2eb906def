package eval_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/paretosched/sched/eval"
	"github.com/paretosched/sched/internal/seeds"
	"github.com/xuri/excelize/v2"
)

// order is a row of an order list.
type order struct {
	name, agent  string
	minutes, fee int
	ready, due   time.Time
	timed, done  bool
}

var planStart = time.Date(2027, time.February, 26, 8, 0, 0, 0, time.UTC)

func randomOrders(rng *rand.Rand) []order {
	day := func() time.Time { return planStart.Truncate(24*time.Hour).AddDate(0, 0, rng.IntN(8)-2) }
	orders := make([]order, 2+rng.IntN(4))
	for i := range orders {
		o := order{fmt.Sprint("j", i), "AB"[i%2 : i%2+1], 5 + rng.IntN(2000), 1 + rng.IntN(5), day(), day(), rng.IntN(2) == 0, i > 1 && rng.IntN(3) == 0}
		if o.timed {
			o.due = o.due.Add(time.Duration(rng.IntN(24*60)) * time.Minute)
		}
		orders[i] = o
	}
	return orders
}

// plainModel writes the orders in minutes, with no clock, table or date.
func plainModel(orders []order) string {
	script := "agent A minimize sum(fee * max(0, t - due)); agent B minimize max(t - due)\n"
	for _, o := range orders {
		if !o.timed {
			o.due = o.due.AddDate(0, 0, 1)
		}
		if !o.done {
			script += fmt.Sprintf("job %s in %s: p = %d, fee = %d, release = %v, due = %v\n",
				o.name, o.agent, o.minutes, o.fee, max(0, o.ready.Sub(planStart).Minutes()), o.due.Sub(planStart).Minutes())
		}
	}
	return script
}

// datedModel writes the same orders as files, in a random spelling, shape and unit. It returns the minutes in that unit.
func datedModel(t *testing.T, rng *rand.Rand, orders []order) (string, fstest.MapFS, float64) {
	spelling := [][3]string{
		{"2006-01-02", "T15:04:05", ""}, {"2.1.2006", " 15:04", ""}, {"02.01.06", " 15:04", ""}, {"1/2/2006", " 3:04 PM", "month first"},
		{"02/01/06", " 15:04", "day first"}, {"2-Jan-06", " 15:04", ""}, {"Monday, January 2, 2006", " 3:04:05 PM", ""}, {"2006/01/02", " 15:04", ""},
	}[rng.IntN(8)]
	cells, rates := [][]string{{"name", "agent", "status", "length", "ready", "due"}}, "Order,Fee\n"
	for _, o := range orders {
		row := []string{o.name, o.agent, "", fmt.Sprintf("%d:%02d", o.minutes/60, o.minutes%60), o.ready.Format(spelling[0]), o.due.Format(spelling[0])}
		if o.timed {
			row[5] += o.due.Format(spelling[1])
		}
		if o.done {
			row[2], row[3], row[5] = "done", "#N/A", "13/31/2027"
		}
		cells, rates = append(cells, row), rates+fmt.Sprintf("%s,%d\n", strings.ToUpper(o.name), o.fee)
	}
	options := spelling[2]
	if rng.IntN(3) == 0 {
		cells, options = cells[1:], options+" columns "+strings.Join(cells[0], ", ")
	}
	if rng.IntN(3) == 0 {
		turned := make([][]string, len(cells[0]))
		for _, row := range cells {
			for i, cell := range row {
				turned[i] = append(turned[i], cell)
			}
		}
		cells, options = turned, "sideways "+options
	}
	var list strings.Builder
	for _, row := range cells {
		list.WriteString(strings.Join(row, ";") + "\n")
	}
	unit := rng.IntN(4)
	script := fmt.Sprintf(`agent A minimize sum(rates[id].fee * max(0, t - due)); agent B minimize max(t - due)
		table rates from "rates.csv"
		jobs from "orders" %s where status != "done": p = length, release = ready
		for j in jobs { set j.id = j.name }
		clock %s from %q`, options, []string{"seconds", "minutes", "hours", "days"}[unit], planStart.Format(time.DateTime))
	t.Log(script, "\n", list.String())
	return script, fstest.MapFS{"orders": {Data: []byte(list.String())}, "rates.csv": {Data: []byte(rates)}}, []float64{1.0 / 60, 1, 60, 1440}[unit]
}

func TestDatesMeanWhatTheirNumbersDo(t *testing.T) {
	t.Parallel()
	for seed := range seeds.Range(t, 200) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 13))
			orders := randomOrders(rng)
			want := valuesOf(run(t, plainModel(orders)))
			script, files, minutes := datedModel(t, rng, orders)
			in := interpreter(t, script, files)
			saved, err := in.Script()
			if err != nil {
				t.Fatal(err)
			}
			for _, res := range []*eval.Result{run(t, script, eval.WithFS(files)), run(t, saved)} {
				if !slices.EqualFunc(valuesOf(res), want, func(got, want []float64) bool {
					return math.Abs(got[0]*minutes-want[0]) < 1e-6 && math.Abs(got[1]*minutes-want[1]) < 1e-6
				}) {
					t.Errorf("got %v in units of %v minutes, want %v; saved as\n%s", valuesOf(res), minutes, want, saved)
				}
			}
		})
	}
}

func interpreter(t *testing.T, script string, files fstest.MapFS) *eval.Interpreter {
	t.Helper()
	in := eval.New(eval.WithFS(files))
	if _, err := in.Exec(t.Context(), eval.Source{Name: "m.sched", Text: script}); err != nil {
		t.Fatal(err)
	}
	return in
}

func TestDatesPassThroughTheGoAPI(t *testing.T) {
	due := time.Date(2027, time.March, 1, 9, 0, 0, 0, time.FixedZone("the shop's", 3600))
	res := run(t, `clock hours from "2027-03-01 08:00"; agent A minimize max(t - due); job a: p = 1.5`, eval.WithDate("due", due))
	end, ok := res.Date(res.Points[0].Schedule()[0].End)
	if !ok || !end.Equal(time.Date(2027, time.March, 1, 9, 30, 0, 0, time.UTC)) || res.Points[0].Values[0] != 0.5 {
		t.Errorf("got %v, ending at %v", valuesOf(res), end)
	}
	if end, ok := run(t, "agent A minimize max(t); job a: p = 1").Date(1); ok {
		t.Errorf("without a clock, 1 is %v", end)
	}
	if _, err := eval.Run(t.Context(), `agent A minimize max(t - due); job a: p = 1`, eval.WithDate("due", due)); err == nil || !strings.Contains(err.Error(), "the date 2027-03-01 09:00") {
		t.Errorf("without a clock: got %v", err)
	}
}

func workbookOf(t *testing.T, hidden []int, rows ...[]any) fstest.MapFS {
	t.Helper()
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	f := excelize.NewFile()
	for i, row := range rows {
		must(f.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
		must(f.SetRowVisible("Sheet1", i+1, !slices.Contains(hidden, i+1)))
	}
	data, err := f.WriteToBuffer()
	must(err)
	return fstest.MapFS{"o.xlsx": {Data: data.Bytes()}}
}

func warningsOf(res *eval.Result) string {
	var all string
	for _, w := range res.Warnings {
		all += w.Message + "\n"
	}
	return all
}

func TestHiddenRowsAreCountedOrLeftOut(t *testing.T) {
	files := workbookOf(t, []int{2, 4}, []any{"name", "p", "after"}, []any{"a", 1}, []any{"b", 2, "a"}, []any{"c", 4})
	for options, want := range map[string]struct {
		total   float64
		warning string
	}{
		"":            {7, "row 2: the workbook hides or filters out 2 rows, beginning with this one; hidden rows are still read as jobs\n"},
		"where p > 1": {6, "row 4: the workbook hides or filters out 1 row, beginning with this one; hidden rows are still read as jobs\n"},
		"visible":     {2, ""},
	} {
		res := run(t, `agent A minimize max(t); jobs from "o.xlsx" `+options, eval.WithFS(files))
		if res.Points[0].Values[0] != want.total || warningsOf(res) != want.warning {
			t.Errorf("%q: got %v and %q", options, valuesOf(res), warningsOf(res))
		}
	}
}

func TestDaysAndMonthsThatASpreadsheetSwappedAreNoticed(t *testing.T) {
	may := time.Date(2027, time.May, 3, 0, 0, 0, 0, time.UTC) // typed as 05/03/2027
	for stored, suspect := range map[time.Time]bool{may: true, may.AddDate(0, 0, 10): false} {
		files := workbookOf(t, nil, []any{"name", "p", "due"}, []any{"a", 1, stored}, []any{"b", 1, "15/03/2027"})
		res := run(t, `clock days from "2027-03-01"; agent A minimize max(t - due); jobs from "o.xlsx"`, eval.WithFS(files))
		if strings.Contains(warningsOf(res), "may have swapped") != suspect {
			t.Errorf("%v: got %q", stored, warningsOf(res))
		}
	}
}

func TestALargeTableKeepsItsDatesWhenSaved(t *testing.T) {
	var rows strings.Builder
	rows.WriteString("part,arrives\n")
	for i := range 10_001 {
		fmt.Fprintf(&rows, "%d,2.3.2027\n", i)
	}
	saved, err := interpreter(t, `clock hours from "2027-03-01"; table parts from "p.csv"`, fstest.MapFS{"p.csv": {Data: []byte(rows.String())}}).Script()
	if err != nil || !strings.Contains(saved, "fromJSON") {
		t.Fatalf("got %.200s and %v", saved, err)
	}
	if got := valuesOf(run(t, saved+"agent A minimize max(t - parts[7].arrives); job a: p = 1, release = parts[7].arrives")); got[0][0] != 24+1-48 {
		t.Errorf("got %v", got)
	}
}

func TestATableOfAnySizeCanBeSaved(t *testing.T) {
	t.Parallel()
	for _, n := range []int{140, 420} { // just under the size that is saved as JSON, and past what an expression may hold
		var matrix strings.Builder
		for row := range n + 1 {
			for column := range n + 1 {
				fmt.Fprint(&matrix, row+column+row*column*row, ",")
			}
			matrix.WriteString("\n")
		}
		saved, err := interpreter(t, `table m from "m.csv"`, fstest.MapFS{"m.csv": {Data: []byte(matrix.String())}}).Script()
		if err != nil {
			t.Fatal(err)
		}
		if got := valuesOf(run(t, saved+"agent A minimize max(t); job a: p = m[100][7]")); got[0][0] != 70107 {
			t.Errorf("%d keys: got %v", n, got)
		}
	}
}
