// The first widget on the web app's page. It mends one race, then asks for the others.
//
// ipywidgets-bokeh reads on while a new widget's script is still loading, and so loses the updates
// that follow its creation. JupyterLab waits for the widget first, and this makes the page do so.

function render({ model, el }) {
  el.textContent = "Loading …";
  const manager = model.widget_manager;
  const create = manager.kernel._targetRegistry[manager.comm_target_name];
  manager.kernel.registerCommTarget(manager.comm_target_name, async (comm, message) => {
    create(comm, message);
    await manager.get_model(message.content.comm_id);
  });
  model.send({ event: "ready" });
}

export default { render };
