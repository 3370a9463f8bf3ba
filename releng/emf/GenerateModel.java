import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.eclipse.emf.codegen.ecore.generator.Generator;
import org.eclipse.emf.codegen.ecore.generator.GeneratorAdapterFactory;
import org.eclipse.emf.codegen.ecore.genmodel.GenModel;
import org.eclipse.emf.codegen.ecore.genmodel.GenModelPackage;
import org.eclipse.emf.codegen.ecore.genmodel.generator.GenBaseGeneratorAdapter;
import org.eclipse.emf.codegen.ecore.genmodel.generator.GenModelGeneratorAdapterFactory;
import org.eclipse.emf.common.util.BasicMonitor;
import org.eclipse.emf.common.util.Diagnostic;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.plugin.EcorePlugin;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.emf.ecore.resource.impl.ResourceSetImpl;
import org.eclipse.emf.ecore.xmi.impl.EcoreResourceFactoryImpl;

/**
 * Runs the EMF generator outside Eclipse: {@code GenerateModel BUNDLE OUTPUT}.
 *
 * <p>A bundle gets the model code of its {@code model/*.genmodel}; a bundle named {@code X.edit}
 * gets the item providers of bundle {@code X}.
 */
public final class GenerateModel {
  private static final String EDIT = ".edit";

  private GenerateModel() {}

  public static void main(String[] args) throws IOException {
    String bundle = Path.of(args[0]).toAbsolutePath().normalize().toString();
    boolean edit = bundle.endsWith(EDIT);
    Path modelBundle = Path.of(edit ? bundle.substring(0, bundle.lastIndexOf(EDIT)) : bundle);

    // Generating into the bundle itself would rewrite its manifest and plugin.xml.
    mount("gen", Path.of(args[1]).toAbsolutePath());
    GenModel model = load(modelBundle);
    model.setModelDirectory("/gen/src");
    model.setEditDirectory("/gen/src");
    model.setCanGenerate(true);
    require(model.diagnose());

    Generator generator = new Generator();
    generator.setInput(model);
    String project =
        edit
            ? GenBaseGeneratorAdapter.EDIT_PROJECT_TYPE
            : GenBaseGeneratorAdapter.MODEL_PROJECT_TYPE;
    require(generator.generate(model, project, new BasicMonitor()));
  }

  private static GenModel load(Path bundle) throws IOException {
    String name = bundle.getFileName().toString();
    mount(name, bundle);
    Resource.Factory.Registry.INSTANCE
        .getExtensionToFactoryMap()
        .put("*", new EcoreResourceFactoryImpl());
    GeneratorAdapterFactory.Descriptor.Registry.INSTANCE.addDescriptor(
        GenModelPackage.eINSTANCE.getNsURI(), GenModelGeneratorAdapterFactory.DESCRIPTOR);
    try (Stream<Path> files = Files.list(bundle.resolve("model"))) {
      Path file = files.filter(f -> f.toString().endsWith(".genmodel")).findAny().orElseThrow();
      URI uri = URI.createPlatformResourceURI(name + "/model/" + file.getFileName(), true);
      GenModel model = (GenModel) new ResourceSetImpl().getResource(uri, true).getContents().get(0);
      model.reconcile();
      return model;
    }
  }

  private static void mount(String project, Path folder) {
    EcorePlugin.getPlatformResourceMap().put(project, URI.createFileURI(folder + "/"));
  }

  private static void require(Diagnostic diagnostic) {
    if (diagnostic.getSeverity() >= Diagnostic.ERROR) {
      throw new IllegalStateException(diagnostic.toString());
    }
  }
}
