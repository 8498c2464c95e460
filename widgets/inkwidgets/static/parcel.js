// Hands each letter of a parcel (parts/parcel.py) to its widget, as if it had come alone.

function openParcels({ model }) {
  const deliver = async (letters, enclosed) => {
    for (const [id, data, count] of letters) {
      const buffers = enclosed.splice(0, count);
      const widget = await model.widget_manager.get_model(id).catch(() => null);
      await widget?._handle_comm_msg({ content: { data }, buffers });
    }
  };
  let delivered = Promise.resolve();
  model.on("msg:custom", ({ letters }, enclosed = []) => {
    if (letters) delivered = delivered.then(() => deliver(letters, [...enclosed])).catch(console.error);
  });
}
