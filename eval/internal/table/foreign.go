package table

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
)

const zipMark = "PK\x03\x04"

// foreign names a spreadsheet's format that cannot be read, or returns nil.
func foreign(data []byte) *Error {
	const saveAs = "open it in a spreadsheet, and save it as .xlsx or CSV"
	openDocument := &Error{
		Message: "this is an OpenDocument spreadsheet (.ods), which cannot be read",
		Hint:    "save it as .xlsx or CSV, or convert it with: soffice --headless --convert-to xlsx FILE",
	}
	head := strings.ToLower(strings.TrimLeft(string(data[:min(len(data), 4096)]), "\ufeff \t\r\n"))
	switch {
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return &Error{Message: "this is an old .xls workbook, or one with a password", Hint: "save it as .xlsx or CSV, without a password"}
	case strings.HasPrefix(head, "<?xml") && strings.Contains(head, "<office:document"):
		return openDocument
	case strings.HasPrefix(head, "<?xml"), strings.HasPrefix(head, "<!doctype html"), strings.HasPrefix(head, "<html"), strings.HasPrefix(head, "<table"):
		return &Error{Message: "this is an HTML or XML file, which cannot be read", Hint: saveAs}
	case !bytes.HasPrefix(data, []byte(zipMark)):
		return nil
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil //nolint:nilerr // reading it as a workbook reports the damage
	}
	for _, f := range archive.File {
		switch f.Name {
		case "mimetype":
			if strings.HasPrefix(beginning(f), "application/vnd.oasis.opendocument.spreadsheet") {
				return openDocument
			}
		case "xl/workbook.bin":
			return &Error{Message: "this is a binary .xlsb workbook, which cannot be read", Hint: saveAs}
		case "Index/Document.iwa":
			return &Error{Message: "this is a Numbers document, which cannot be read", Hint: "export it from Numbers as Excel or CSV"}
		}
	}
	return nil
}

// beginning returns the first bytes of a file in an archive, as far as they can be read.
func beginning(f *zip.File) string {
	r, err := f.Open()
	if err != nil {
		return ""
	}
	defer func() { _ = r.Close() }() // it was only read
	data, _ := io.ReadAll(io.LimitReader(r, 100))
	return string(data)
}
