package eval

import "context"

// CheckSyntax reports the syntax errors in a script's statements and expressions.
// It runs nothing, and reads no other file.
func CheckSyntax(ctx context.Context, src Source) error {
	if _, errs := New().parser.Parse(ctx, src.Name, src.Text, src.Interactive); len(errs) > 0 {
		return errs
	}
	return nil
}
