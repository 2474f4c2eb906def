package formula

import (
	"slices"

	"github.com/expr-lang/expr/ast"
)

func newExpr(text string, tree ast.Node) (*Expr, bool) {
	w := &walker{Expr: &Expr{Text: text, Tree: tree}}
	w.walk(tree, 0, false)
	return w.Expr, w.visits <= maxNodes
}

// walker collects an expression's names.
type walker struct {
	*Expr
	bound  []string // by let
	visits int
}

func (w *walker) walk(n ast.Node, depth int, optional bool) {
	if w.visits++; depth > maxDepth {
		w.visits = maxNodes + 1
	}
	if w.visits > maxNodes {
		return
	}
	if name, ok := NameOf(n); ok {
		if !slices.Contains(w.bound, name) {
			w.Refs = append(w.Refs, Ref{Name: name, Node: n, Optional: optional})
		}
		return
	}
	if name, _, ok := CallOf(n); ok {
		w.Refs = append(w.Refs, Ref{Name: name, Node: n, Call: true, Bound: slices.Contains(w.bound, name)})
	}
	switch n := n.(type) {
	case *ast.VariableDeclaratorNode:
		w.walk(n.Value, depth+1, false)
		w.bound = append(w.bound, n.Name)
		w.walk(n.Expr, depth+1, false)
		w.bound = w.bound[:len(w.bound)-1]
		return
	case *ast.BinaryNode:
		w.walk(n.Left, depth+1, n.Operator == "??")
		w.walk(n.Right, depth+1, n.Operator == "??" && optional)
		return
	case *ast.MemberNode:
		if key, ok := n.Property.(*ast.StringNode); ok {
			w.Members = append(w.Members, key.Value)
			before := len(w.Refs)
			if w.walk(n.Node, depth+1, false); len(w.Refs) > before && w.Refs[before].Node == n.Node && !w.Refs[before].Call {
				w.Refs[before].Field = key.Value
			}
			return
		}
	}
	for _, child := range children(n) {
		if child != nil {
			w.walk(child, depth+1, false)
		}
	}
}

func children(n ast.Node) []ast.Node {
	switch n := n.(type) {
	case *ast.UnaryNode:
		return []ast.Node{n.Node}
	case *ast.BinaryNode:
		return []ast.Node{n.Left, n.Right}
	case *ast.VariableDeclaratorNode:
		return []ast.Node{n.Value, n.Expr}
	case *ast.ChainNode:
		return []ast.Node{n.Node}
	case *ast.PredicateNode:
		return []ast.Node{n.Node}
	case *ast.MemberNode:
		return []ast.Node{n.Node, n.Property}
	case *ast.SliceNode:
		return []ast.Node{n.Node, n.From, n.To}
	case *ast.CallNode:
		return n.Arguments
	case *ast.BuiltinNode:
		return n.Arguments
	case *ast.ConditionalNode:
		return []ast.Node{n.Cond, n.Exp1, n.Exp2}
	case *ast.SequenceNode:
		return n.Nodes
	case *ast.ArrayNode:
		return n.Nodes
	case *ast.MapNode:
		return n.Pairs
	case *ast.PairNode:
		return []ast.Node{n.Key, n.Value}
	}
	return nil
}

// NameOf returns the name that a node reads: x, or $env["any name"].
func NameOf(n ast.Node) (string, bool) {
	switch n := n.(type) {
	case *ast.IdentifierNode:
		return n.Value, true
	case *ast.MemberNode:
		env, ok := n.Node.(*ast.IdentifierNode)
		if key, literal := n.Property.(*ast.StringNode); ok && literal && env.Value == "$env" {
			return key.Value, true
		}
	}
	return "", false
}

// CallOf returns the function that a node calls by name, and the arguments. A predicate is given by its body.
func CallOf(n ast.Node) (string, []ast.Node, bool) {
	switch n := n.(type) {
	case *ast.BuiltinNode:
		args := n.Arguments
		if len(args) > 1 {
			if predicate, ok := args[1].(*ast.PredicateNode); ok {
				args = slices.Concat(args[:1], []ast.Node{predicate.Node}, args[2:])
			}
		}
		return n.Name, args, true
	case *ast.CallNode:
		if id, ok := n.Callee.(*ast.IdentifierNode); ok {
			return id.Value, n.Arguments, true
		}
	}
	return "", nil, false
}
