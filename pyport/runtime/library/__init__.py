"""The built-ins, one topic a module; `registry` says how to declare one."""
