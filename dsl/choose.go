package dsl

import "github.com/alecthomas/participle/v2/lexer"

// valueAt returns the text of a token, or "" past the end.
func valueAt(toks []lexer.Token, i int) string {
	if i < 0 || i >= len(toks) {
		return ""
	}
	return toks[i].Value
}

// choose returns the form of a statement. No word is reserved, so that can take more than the first.
func (p *parser) choose(toks []lexer.Token) (f form, known bool) {
	word, second, third := toks[0].Value, valueAt(toks, 1), valueAt(toks, 2)
	switch {
	case word == "drop" && second == "prec" && third != "" && third != ".":
		return dropPrec, true
	case word == "drop" && second == "table" && third != "" && isOperand(&toks[2]):
		return dropTable, true
	case word == "drop" && second == "first" && third == "setup":
		return dropFirstSetup, true
	case word == "plot" && second != "":
		return plotKept, true
	}
	if f, known = yielding[word]; known {
		if p.interactive && p.staysExpression(toks) {
			return forms["print"], true
		}
		return f, second != "="
	}
	f, known = forms[word]
	if p.interactive && (!known || word == "jobs" && second != "in") && isBareExpression(toks) {
		return forms["print"], true
	}
	return f, known
}

// isBareExpression tells an expression from a statement, whose first word a name or a colon follows.
func isBareExpression(toks []lexer.Token) bool {
	return len(toks) == 1 || toks[0].Type != identToken || isOperatorWord(toks[0].Value) || !isOperand(&toks[1]) && toks[1].Value != ":"
}

// staysExpression reports whether interactive input that begins with a yielding word is an expression.
func (p *parser) staysExpression(toks []lexer.Token) bool {
	if !isBareExpression(toks) {
		return false
	}
	word := toks[0].Value
	switch valueAt(toks, 1) {
	case "if", "let", "!", "{": // these only ever begin a value
		return false
	case "not":
		return isOperatorWord(valueAt(toks, 2))
	case "", "(", "[", "-", "+": // these may begin a value, or go on with one
		if _, bad := forms["print"].read(toks, &p.feed); bad != nil {
			return false
		}
		indexed := valueAt(toks, 1) == "[" && endOf(&toks[0]) == startOf(&toks[1])
		builtin := word == "first"
		return indexed || builtin || p.scope == nil || p.declared[word] || p.scope.Has(word)
	}
	return true
}

// note remembers the name that a statement of interactive input declares, for those after it.
func (p *parser) note(s Statement) {
	if !p.interactive {
		return
	}
	if p.declared == nil {
		p.declared = map[string]bool{}
	}
	switch s := s.(type) {
	case *Param:
		p.declared[s.Name.Text] = true
	case *Fn:
		p.declared[s.Name.Text] = true
	case *For:
		p.declared[s.Var.Text] = true
	case *Job:
		p.declared[s.Name.Text] = true
	case *Table:
		p.declared[s.Name.Text] = true
	case *Keep:
		p.declared[s.Name.Text] = true
	case *Include:
		p.scope = nil // the file may declare anything
	}
}
