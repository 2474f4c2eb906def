package dsl

// Walk calls visit for each statement, and for those in its blocks.
func Walk(statements []Statement, visit func(Statement)) {
	for _, s := range statements {
		visit(s)
		switch s := s.(type) {
		case *For:
			Walk(s.Body, visit)
		case *If:
			Walk(s.Then, visit)
			Walk(s.Else, visit)
		}
	}
}

// Exprs lists a statement's expressions, without those of the statements in its blocks.
func Exprs(s Statement) []Expr {
	var list []Expr
	add := func(exprs ...*Expr) {
		for _, e := range exprs {
			if e != nil {
				list = append(list, *e)
			}
		}
	}
	names := func(names ...Name) {
		for _, n := range names {
			list = append(list, n.Indexes...)
		}
	}
	groups := func(groups ...Group) {
		for _, g := range groups {
			names(g.Jobs...)
		}
	}
	attrs := func(agents []Name, attrs Attrs) {
		names(agents...)
		for _, a := range attrs.List {
			list = append(list, a.Value)
		}
	}
	switch s := s.(type) {
	case *Agent:
		names(s.Name)
		add(&s.Cost)
	case *Job:
		names(s.Name)
		attrs(s.Agents, s.Attrs)
	case *Jobs:
		names(s.Agents...)
		add(s.Path, s.Where)
		attrs(nil, s.Attrs)
	case *Default:
		attrs(s.Agents, s.Attrs)
	case *Prec:
		groups(s.Groups...)
	case *DropPrec:
		groups(s.Groups...)
	case *Check:
		names(s.Order...)
		add(s.List)
	case *Param:
		add(&s.Value)
	case *Fn:
		add(&s.Body)
	case *Solve:
		add(s.Minimize, s.Where)
		if s.Using != nil {
			names(*s.Using)
		}
	case *Show:
		add(s.Point)
	case *Export:
		add(s.Point, s.Path)
	case *Set:
		names(s.Target)
		add(&s.Value)
	case *Drop:
		names(s.Job)
	case *For:
		add(&s.List)
	case *If:
		add(&s.Cond)
	case *Print:
		return s.Values
	case *Assert:
		add(&s.Cond)
	case *Closed:
		add(&s.From, s.To)
	case *Unbroken:
		add(s.Where)
	case *Table:
		add(s.Path)
	case *Setup:
		add(&s.Time)
	case *FirstSetup:
		add(&s.Time)
	case *Batch:
		attrs(nil, s.Attrs)
	case *Keep:
		names(s.Name)
	case *Compare:
		names(s.Results...)
	case *PlotKept:
		names(s.Results...)
		add(s.Path)
	case *Record:
		add(s.Path)
		attrs(nil, s.Attrs)
	}
	return list
}
