package formula

import (
	"fmt"
	"regexp"
	"strings"
	"sync"

	"github.com/expr-lang/expr/ast"
)

var datelike = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(20\d\d-\d\d?-\d\d?|20\d\d/\d\d?/\d\d?|\d\d?/\d\d?/20\d\d|\d\d?-\d\d?-20\d\d)$`)
})

// bareDate returns the text of a node that is a date without its quotes, as 2027-03-05 is, or "".
func (p *patcher) bareDate(n *ast.BinaryNode) string {
	left, ok := n.Left.(*ast.BinaryNode)
	if !ok {
		return ""
	}
	_, begins := left.Left.(*ast.IntegerNode)
	_, ends := n.Right.(*ast.IntegerNode)
	from, to := left.Left.Location().From, n.Right.Location().To
	if !begins || !ends || to-from > len("2027 - 03 - 05") || from >= to || to > len(p.text) {
		return ""
	}
	// Spaces do not count, since the formatter adds them.
	return datelike().FindString(strings.ReplaceAll(string(p.text[from:to]), " ", ""))
}

// unlessClock returns an operator that fails in a model with a clock, where its sum or quotient was surely meant as a date.
func (p *patcher) unlessClock(date string, f function) function {
	return func(args []any) (any, error) {
		if p.Clock() == nil {
			return f(args)
		}
		return nil, errorf(fmt.Sprintf("write date(%q); for arithmetic, put brackets around the first two numbers", date), "%s is arithmetic, not a date", date)
	}
}
