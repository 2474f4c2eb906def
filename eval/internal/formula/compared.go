package formula

import (
	"slices"

	"github.com/expr-lang/expr/ast"
)

// Compared is a name and the texts that an expression compares it with.
type Compared struct {
	Name  string
	Texts []string
}

// ComparedTexts returns the names that stand directly beside written texts, with ==, != or in.
func (s Source) ComparedTexts() []Compared {
	var list []Compared
	add := func(named, other ast.Node) {
		name, ok := NameOf(named)
		items := []ast.Node{other}
		if array, isList := other.(*ast.ArrayNode); isList {
			items = array.Nodes
		}
		for _, item := range items {
			if literal, isText := item.(*ast.StringNode); ok && isText {
				i := slices.IndexFunc(list, func(c Compared) bool { return c.Name == name })
				if i < 0 {
					i, list = len(list), append(list, Compared{Name: name})
				}
				list[i].Texts = append(list[i].Texts, literal.Value)
			}
		}
	}
	var visit func(n ast.Node)
	visit = func(n ast.Node) {
		if b, ok := n.(*ast.BinaryNode); ok && (b.Operator == "==" || b.Operator == "!=" || b.Operator == "in") {
			add(b.Left, b.Right)
			add(b.Right, b.Left)
		}
		for _, child := range children(n) {
			visit(child)
		}
	}
	visit(s.Tree)
	return list
}

// IsWrittenMap reports whether the expression spells out a map, as such or in JSON.
func (s Source) IsWrittenMap() bool {
	_, isMap := s.Tree.(*ast.MapNode)
	name, _, _ := CallOf(s.Tree)
	return isMap || name == "fromJSON"
}
