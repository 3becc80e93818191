"""Many runs: comparing layouts, and tuning one."""
