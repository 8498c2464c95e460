"""One kernel for the notebooks that nbval runs in a process: starting costs half a lesson."""

import nbval.plugin
from nbval.kernel import RunningKernel


class _Kept(RunningKernel):
    def stop(self):
        """nbval asks for this after each notebook. Only the variables go."""
        message = self.execute_cell_input("%reset -f", allow_stdin=False)
        self.await_reply(message, timeout=120)
        self.await_idle(message, 120)


def share_kernel(config):
    kept = {}

    def kernel(name, cwd, **options):
        if (name, cwd) not in kept:
            kept[name, cwd] = started = _Kept(name, cwd, **options)
            config.add_cleanup(lambda: RunningKernel.stop(started))
        return kept[name, cwd]

    nbval.plugin.RunningKernel = kernel
