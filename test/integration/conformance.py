"""Jupyter's own checks of the messaging protocol."""

import unittest

import jupyter_kernel_test
from jupyter_client.manager import start_new_kernel


class HohlraumKernel(jupyter_kernel_test.KernelTests):
    kernel_name = "hohlraum"
    language_name = "typescript"
    file_extension = ".ts"
    code_hello_world = "console.log('hello, world')"
    code_stderr = "console.error('oops')"
    code_generate_error = "throw new Error('no')"
    code_execute_result = [{"code": "6 * 7", "result": "42"}]
    code_display_data = [{"code": "display(1)", "mime": "text/plain"}]
    code_inspect_sample = "display"
    completion_samples = [{"text": "Math.hyp", "matches": {"hypot"}}, {"text": "displa", "matches": {"display"}}]
    complete_code_samples = ["1", "const a = 1;"]
    incomplete_code_samples = ["function f() {", "[1,"]

    def test_cursor_counts_code_points(self):
        self.flush_channels()
        code = "'\U0001f525'; Math.hyp"
        content = self.kc.complete(code, reply=True, timeout=15)["content"]
        self.assertEqual(code[content["cursor_start"] : content["cursor_end"]], "hyp")

    def test_shutdown_is_clean_even_while_a_cell_loops(self):
        manager, client = start_new_kernel(kernel_name=self.kernel_name)
        self.addCleanup(manager.shutdown_kernel, now=True)
        self.addCleanup(client.stop_channels)
        client.execute("console.log('begun'); for (;;);")
        while client.get_iopub_msg(timeout=15)["msg_type"] != "stream":
            pass
        client.shutdown()
        self.assertEqual(client.get_control_msg(timeout=15)["content"], {"status": "ok", "restart": False})
        self.assertEqual(manager.provisioner.process.wait(timeout=15), 0)


unittest.main()
