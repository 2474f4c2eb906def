package model

// stems counts the jobs whose names go on with an index after each stem: a[1][2] counts for a and for a[1].
// It is nil until it is needed.
type stems map[string]int

func (s stems) replace(old, now *Job) {
	switch {
	case s == nil:
	case old == nil:
		s.add(now.Name.Text, 1)
	case now == nil:
		s.add(old.Name.Text, -1)
	}
}

func (s stems) add(name string, n int) {
	for i := range len(name) {
		if stem := name[:i]; name[i] == '[' {
			if s[stem] += n; s[stem] == 0 {
				delete(s, stem)
			}
		}
	}
}

// isStem reports whether some job's name is this one and then an index.
func (m *Model) isStem(name string) bool {
	if m.stems == nil {
		m.stems = stems{}
		for j := range m.jobs.all() {
			m.stems.add(j.Name.Text, 1)
		}
	}
	return m.stems[name] > 0
}

// arrows lists the precedences of each job, and perhaps some that it has lost. It is nil until it is needed.
type arrows map[string][]*Prec

func (a arrows) add(p *Prec) {
	if a != nil && p != nil {
		a[p.Before.Text] = append(a[p.Before.Text], p)
		a[p.After.Text] = append(a[p.After.Text], p)
	}
}

// dropArrows removes the precedences of a job, and returns how many it looked at.
func (m *Model) dropArrows(job string) int {
	if m.arrows == nil {
		m.arrows = arrows{}
		for p := range m.precs.all() {
			m.arrows.add(p)
		}
	}
	own := m.arrows[job]
	delete(m.arrows, job)
	for _, p := range own {
		m.DropPrec(p.Before.Text, p.After.Text)
	}
	return len(own)
}
