package formula

// Aside runs work that the script did not ask for, on an allowance of its own. The error is the context's.
func (m *Machine) Aside(work func()) error {
	left := m.left
	m.left = m.limit
	work()
	m.left = left
	return m.ctx.Err()
}

// Refund gives back work that was counted, where a caller has a limit of its own on how often it does so.
func (m *Machine) Refund(work int64) { m.left = min(m.left+work, m.limit) }
