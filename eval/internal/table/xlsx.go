package table

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/paretosched/sched/internal/text"
	"github.com/xuri/excelize/v2"
)

// bytesPerCell turns the limit on a workbook's size into one on its cells. An
// empty cell to the left of a full one takes no room in the file, but does in memory.
const bytesPerCell = 20

type workbook struct {
	*excelize.File
	opts  Options
	cells int64        // that may still be read
	dated map[int]bool // by style
	// generated says that a library wrote the file. Those save "" or 0 for every formula.
	generated bool
}

func readWorkbook(data []byte, opts Options) (t *Table, bad *Error) {
	damaged := func(cause string) *Error {
		return &Error{Message: "this is not a readable .xlsx workbook: " + cause, Hint: "open it in a spreadsheet, and save it again as .xlsx or CSV"}
	}
	defer func() { // excelize trusts some indexes in the file
		if recover() != nil {
			t, bad = nil, damaged("its contents are inconsistent")
		}
	}()
	// With both limits equal, nothing is unpacked to disk.
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: opts.UnpackedBytes, UnzipXMLSizeLimit: opts.UnpackedBytes})
	if err != nil && strings.Contains(err.Error(), "unzip size exceeds") {
		return nil, tooLarge(opts)
	} else if err != nil {
		return nil, damaged(err.Error())
	}
	defer func() { _ = file.Close() }() // it has no temporary files to remove
	w := &workbook{File: file, opts: opts, cells: opts.UnpackedBytes / bytesPerCell, dated: map[int]bool{}}
	if props, err := w.GetAppProps(); err == nil {
		w.generated = props.Application == "Go Excelize"
	}
	if calc, err := w.GetCalcProps(); err == nil && calc.FullCalcOnLoad != nil && *calc.FullCalcOnLoad {
		w.generated = true
	}
	if len(w.GetSheetList()) == 0 {
		return nil, damaged("it has no sheets")
	}
	sheet, note, bad := w.chooseSheet()
	if bad != nil {
		return nil, bad
	}
	if t, bad = w.table(sheet); bad == nil && note != nil {
		t.Warnings = append(t.Warnings, note)
	}
	return t, bad
}

func tooLarge(opts Options) *Error {
	return &Error{
		Message: fmt.Sprintf("unpacked, this workbook is larger than the limit of %d bytes", opts.UnpackedBytes),
		Hint:    "save the sheet with the jobs as CSV",
		Limit:   true,
	}
}

// chooseSheet returns the sheet that was asked for, or the first visible one with the best header.
func (w *workbook) chooseSheet() (sheet string, warning, bad *Error) {
	sheets := w.GetSheetList()
	if want := w.opts.Sheet; want != "" {
		if i := slices.IndexFunc(sheets, func(s string) bool { return strings.EqualFold(strings.TrimSpace(s), strings.TrimSpace(want)) }); i >= 0 {
			return sheets[i], nil, nil
		}
		return "", nil, &Error{Message: fmt.Sprintf("there is no sheet %q", want), Hint: text.Suggest(want, slices.Values(sheets), "it has "+text.List(sheets, "and"))}
	}
	sheet = sheets[0]
	most, likely := -1, 0
	for _, s := range sheets {
		rows, bad := w.rows(s, headerRows, false)
		if visible, _ := w.GetSheetVisible(s); !visible || bad != nil || len(rows) == 0 {
			continue
		}
		_, hits := findHeader(rows, w.opts.Expected)
		if likely += min(hits, 1); most < 1 && hits > most {
			sheet, most = s, hits
		}
	}
	if likely > 1 || sheet != sheets[0] {
		warning = &Error{Message: fmt.Sprintf("of this workbook's sheets, only %q is read", sheet), Hint: fmt.Sprintf("choose one by writing sheet %q after the file's name", sheet)}
	}
	return sheet, warning, nil
}

// rows returns up to so many rows that are not empty, as shown or as stored.
func (w *workbook) rows(sheet string, most int, stored bool) ([]Row, *Error) {
	unreadable := func(err error) *Error {
		return &Error{Message: fmt.Sprintf("sheet %q cannot be read: %v", sheet, err), Hint: "save it as CSV"}
	}
	it, err := w.Rows(sheet)
	if err != nil {
		return nil, unreadable(err)
	}
	defer func() { _ = it.Close() }() // it has no temporary files to remove
	var rows []Row
	for number := 1; len(rows) < most && number <= excelize.TotalRows && it.Next(); number++ {
		cells, err := it.Columns(excelize.Options{RawCellValue: stored})
		if err != nil {
			return nil, unreadable(err)
		}
		if w.cells -= int64(len(cells)) / 2; w.cells < 0 { // each row is read twice
			return nil, tooLarge(w.opts)
		}
		if cells = clean(cells); len(cells) > 0 {
			rows = append(rows, Row{number, cells})
		}
	}
	if err := it.Error(); err != nil {
		return nil, unreadable(err)
	}
	return rows, nil
}

func (w *workbook) table(sheet string) (*Table, *Error) {
	most := w.opts.MaxRows + headerRows + 1
	shown, bad := w.rows(sheet, most, false)
	if bad != nil {
		return nil, bad
	}
	t, bad := assemble(shown, w.opts)
	if bad != nil {
		return nil, bad
	}
	if len(t.Rows) > w.opts.MaxRows {
		return nil, tooManyRows(t.Rows[w.opts.MaxRows].Number, w.opts)
	}
	stored, bad := w.rows(sheet, most, true)
	if bad != nil {
		return nil, bad
	}
	if int64(len(t.Rows))*int64(len(t.Columns)) > w.opts.UnpackedBytes/bytesPerCell {
		return nil, tooLarge(w.opts)
	}
	byNumber := map[int]Row{}
	for _, row := range stored {
		byNumber[row.Number] = row
	}
	t.typed = map[cellAt]Cell{}
	for _, row := range t.Rows {
		for column := range t.Columns {
			if cell, typed := w.cell(sheet, row.Number, column, row.Text(column), byNumber[row.Number].Text(column)); typed {
				t.typed[cellAt{row.Number, column}] = cell
			}
		}
	}
	w.spreadMerged(sheet, t)
	t.learnDecimals(0)
	return t, nil
}

// cell returns a cell's meaning, unless its text already gives that.
func (w *workbook) cell(sheet string, row, column int, shown, stored string) (Cell, bool) {
	name := Letter(column+1) + strconv.Itoa(row)
	if stored == "" || stored == "0" && w.generated {
		formula, _ := w.GetCellFormula(sheet, name)
		// CellTypeFormula is a saved text, here an empty one.
		if kind, _ := w.GetCellType(sheet, name); formula != "" && (kind != excelize.CellTypeFormula || w.generated) {
			return Cell{
				Kind: Doubtful, Text: "=" + formula, Cause: "is a formula whose value was not saved", Hint: "open the workbook in a spreadsheet, and save it again",
			}, true
		}
	}
	x, err := strconv.ParseFloat(stored, 64)
	if err != nil || strings.Trim(stored, "0123456789.eE+-") != "" || strings.EqualFold(shown, "true") || strings.EqualFold(shown, "false") {
		return Cell{}, false
	}
	if kind, _ := w.GetCellType(sheet, name); kind != excelize.CellTypeNumber && kind != excelize.CellTypeUnset {
		return Cell{}, false
	}
	if w.isDate(sheet, name) {
		return Cell{Kind: Text, Text: shown, Cause: "is a date or a clock time, not a number", Hint: timeHint}, true
	}
	return Cell{Kind: Number, Number: x, Text: shown}, shown != stored || !digitsOnly(stored)
}

// literals matches the parts of a number format whose letters are not codes. [h] is one.
var literals = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)"[^"]*"|[\\_*].|\[[^\]hms][^\]]*\]|\[magenta\]|general`)
})

func (w *workbook) isDate(sheet, name string) bool {
	id, _ := w.GetCellStyle(sheet, name)
	dated, seen := w.dated[id]
	if seen {
		return dated
	}
	if style, err := w.GetStyle(id); err == nil {
		if n := style.NumFmt; style.CustomNumFmt != nil {
			dated = strings.ContainsAny(literals().ReplaceAllString(*style.CustomNumFmt, ""), "dmyhsDMYHS")
		} else { // the built-in formats for dates and times
			dated = n >= 14 && n <= 22 || n >= 27 && n <= 36 || n >= 45 && n <= 47 || n >= 50 && n <= 58 || n >= 71 && n <= 81
		}
	}
	w.dated[id] = dated
	return dated
}

// spreadMerged gives each row of a cell that spans several rows that cell's value.
func (w *workbook) spreadMerged(sheet string, t *Table) {
	merged, _ := w.GetMergeCells(sheet, true)
	for _, m := range merged {
		column, top, _ := excelize.CellNameToCoordinates(m.GetStartAxis())
		_, bottom, _ := excelize.CellNameToCoordinates(m.GetEndAxis())
		first, found := slices.BinarySearchFunc(t.Rows, top, func(r Row, n int) int { return r.Number - n })
		if column--; !found || column < 0 || column >= len(t.Columns) {
			continue
		}
		for i := first + 1; i < len(t.Rows) && t.Rows[i].Number <= bottom && t.Rows[i].Text(column) == ""; i++ {
			row := &t.Rows[i]
			row.cells = append(row.cells, make([]string, max(0, column+1-len(row.cells)))...)
			row.cells[column] = t.Rows[first].Text(column)
			if cell, typed := t.typed[cellAt{top, column}]; typed {
				t.typed[cellAt{row.Number, column}] = cell
			}
		}
	}
}
