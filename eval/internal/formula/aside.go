package formula

// Aside runs work that the script did not ask for, on an allowance of its own. The error is the context's.
func (m *Machine) Aside(work func()) error {
	left := m.left
	m.left = m.limit
	work()
	m.left = left
	return m.ctx.Err()
}
