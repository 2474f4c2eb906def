package report

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"
	"unicode/utf16"

	"github.com/paretosched/sched/internal/text"
	"github.com/xuri/excelize/v2"
)

// XLSX writes a workbook with the sheets Front and Schedule, the latter for one point.
func (r *Result) XLSX(ctx context.Context, w io.Writer, point int, orders bool) (err error) {
	if r.Points >= excelize.TotalRows {
		return fmt.Errorf("a sheet holds %d points, and this front has %d; export it as .csv", excelize.TotalRows-1, r.Points)
	}
	b := &workbook{file: excelize.NewFile(), styles: map[look]int{}}
	defer func() { err = errors.Join(err, b.file.Close()) }()
	if err := b.file.SetSheetName(b.file.GetSheetName(0), "Front"); err != nil {
		return err
	}
	schedule, err := b.file.NewSheet("Schedule")
	if err != nil {
		return err
	}
	b.file.SetActiveSheet(schedule)
	if err := b.file.SetDocProps(&excelize.DocProperties{Title: r.Caption(point), Creator: "sched"}); err != nil {
		return err
	}
	if err := b.fill(ctx, "Front", r.frontSheet(orders, true), point); err != nil {
		return err
	}
	if err := b.fill(ctx, "Schedule", r.scheduleSheet(point), -1); err != nil {
		return err
	}
	return b.file.Write(w)
}

type workbook struct {
	file   *excelize.File
	styles map[look]int
	err    error // of making a style
}

// look is what a cell's style depends on.
type look struct {
	format         string
	header, chosen bool
}

func (b *workbook) style(l look) int {
	id, ok := b.styles[l]
	if ok {
		return id
	}
	style := &excelize.Style{Font: &excelize.Font{Bold: l.header || l.chosen, Family: "Calibri", Size: 11}}
	if l.format != "" {
		style.CustomNumFmt = &l.format
	}
	if l.format == textFormat { // away from the number on its left
		style.Alignment = &excelize.Alignment{Horizontal: "left", Indent: 1}
	}
	if l.header {
		style.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"DDE7F2"}}
		style.Alignment = &excelize.Alignment{Horizontal: "center"}
	}
	id, err := b.file.NewStyle(style)
	b.styles[l], b.err = id, errors.Join(b.err, err)
	return id
}

// fill writes a sheet, with one row in bold unless that is -1.
func (b *workbook) fill(ctx context.Context, name string, s sheet, chosen int) error {
	if err := b.preparePrinting(name); err != nil {
		return err
	}
	out, err := b.file.NewStreamWriter(name)
	if err != nil {
		return err
	}
	for i, width := range s.widths() {
		if err := out.SetColWidth(i+1, i+1, float64(width)); err != nil {
			return err
		}
	}
	if err := out.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return err
	}
	values := make([]any, len(s.header))
	for i, words := range s.header {
		values[i] = b.cell(textCell(words), look{header: true})
	}
	if err := out.SetRow("A1", values); err != nil {
		return err
	}
	n := 0
	for row := range s.rows {
		for i, cell := range row {
			values[i] = b.cell(cell, look{chosen: n == chosen})
		}
		if err := errors.Join(out.SetRow(fmt.Sprint("A", n+2), values), b.err, ctx.Err()); err != nil {
			return err
		}
		n++
	}
	return out.Flush()
}

// preparePrinting makes a sheet one landscape page wide, with its header on every page.
func (b *workbook) preparePrinting(name string) error {
	return errors.Join(
		b.file.SetSheetProps(name, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		b.file.SetPageLayout(name, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}),
		b.file.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", RefersTo: name + "!$1:$1", Scope: name}),
	)
}

// widths fits each column to its header and its first rows.
func (s sheet) widths() []int {
	const sampled, widest = 200, 60
	var widths []int
	for _, words := range s.header {
		widths = append(widths, min(text.Width(words)+4, widest))
	}
	n := 0
	for row := range s.rows {
		for i, cell := range row {
			width := text.Width(cell.String()) + 4
			if cell.Kind == Day || cell.Kind == Moment {
				width += len("Mon ")
			}
			widths[i] = max(widths[i], min(width, widest))
		}
		if n++; n == sampled {
			break
		}
	}
	return widths
}

// textFormat keeps a cell text even after it is edited.
const textFormat = "@"

func (b *workbook) cell(c Cell, l look) excelize.Cell {
	// Excel has no earlier dates, and is a day off in the first two months of 1900.
	if (c.Kind == Day || c.Kind == Moment) && c.Time.Before(time.Date(1900, time.March, 1, 0, 0, 0, 0, time.UTC)) {
		c = textCell(c.String())
	}
	var value any
	switch c.Kind {
	case Text:
		value, l.format = cellText(c.Text), textFormat
	case Number:
		value = c.Number
	case Truth:
		return excelize.Cell{Value: c.Number != 0}
	case Day:
		value, l.format = c.Time, "ddd yyyy-mm-dd"
	case Moment:
		if value, l.format = c.Time, "ddd yyyy-mm-dd hh:mm"; c.Time.Second() != 0 {
			l.format += ":ss"
		}
	}
	return excelize.Cell{StyleID: b.style(l), Value: value}
}

// cellText cuts a text to what a cell holds, and says so.
func cellText(s string) string {
	const note = " … (cut to fit the cell)"
	if s = text.SafeLines(s); len(s) <= excelize.TotalCellChars {
		return s
	}
	units := utf16.Encode([]rune(s))
	if len(units) <= excelize.TotalCellChars {
		return s
	}
	return string(utf16.Decode(units[:excelize.TotalCellChars-len(note)])) + note
}
