package dsl

// Code is the kind of a [Diagnostic]. Messages may be reworded; a code keeps its meaning.
// A later release may add codes, and move a fault from [CodeModel] or [CodeValue] to one of them.
type Code string

// The codes.
const (
	CodeSyntax           Code = "syntax"            // the text is no statement, or no expression
	CodeUnknownStatement Code = "unknown-statement" // no statement begins with this word
	CodeUnknownName      Code = "unknown-name"      // a param, an attribute or another name has no value
	CodeUnknownFunction  Code = "unknown-function"
	CodeUnknownJob       Code = "unknown-job"
	CodeUnknownAgent     Code = "unknown-agent"
	CodeDuplicate        Code = "duplicate"   // a name is declared or given twice
	CodeMissing          Code = "missing"     // a job lacks an attribute that it needs
	CodeCycle            Code = "cycle"       // among precedences, formulas or includes
	CodeNotRegular       Code = "not-regular" // a cost falls as time passes
	CodeUnused           Code = "unused"      // nothing reads an attribute, a column or a param
	CodeHides            Code = "hides"       // one name hides another
	CodeNoResult         Code = "no-result"   // there is no result to read, or it is out of date
	CodeAssertion        Code = "assertion"
	CodeMethod           Code = "method"  // the method that was asked for does not apply
	CodeFile             Code = "file"    // a file cannot be read or written
	CodeTable            Code = "table"   // a table's layout, or one of its cells
	CodeLimit            Code = "limit"   // the cause is [ErrLimit]
	CodeStopped          Code = "stopped" // the context ended
	CodeValue            Code = "value"   // any other fault in working out an expression
	CodeModel            Code = "model"   // any other fault in a statement or in the model
)
