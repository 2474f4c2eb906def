package formula

import (
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/paretosched/sched/internal/num"
)

// trap returns an error for the first part of a tree that expr accepts, but that would not mean what it seems to.
func (s Source) trap(n ast.Node) *Error {
	switch n := n.(type) {
	case *ast.IntegerNode:
		if v := int64(n.Value); v > num.Exact && int64(float64(v)) != v {
			return &Error{At: s.Pos(n), Message: "this number has more digits than can be kept", Hint: "whole numbers are exact up to 10^15; put an identifier in quotes"}
		}
	case *ast.BinaryNode:
		if not := s.looseNot(n); not != nil {
			return &Error{At: s.Pos(not), Message: "this not applies only to the value before " + n.Operator, Hint: "say what is meant with brackets, as in: not (t <= d)"}
		}
	}
	for _, child := range children(n) {
		if e := s.trap(child); e != nil {
			return e
		}
	}
	return nil
}

// looseNot returns the not of `not a < b`, or nil. expr binds it tightly, and
// relies on its checker to object; but here a number can stand for a bool.
func (s Source) looseNot(n *ast.BinaryNode) ast.Node {
	if slices.Contains([]string{"and", "&&", "or", "||"}, n.Operator) {
		return nil
	}
	left := n.Left
	for b, ok := left.(*ast.BinaryNode); ok; b, ok = left.(*ast.BinaryNode) {
		left = b.Right
	}
	if not, ok := left.(*ast.UnaryNode); !ok || not.Operator != "not" {
		return nil
	}
	// The tree has lost its brackets, so the text must show whether one closes around the not.
	if between := s.Text[s.Pos(left)-s.At : s.Pos(n)-s.At]; strings.Count(between, ")") > strings.Count(between, "(") {
		return nil
	}
	return left
}
