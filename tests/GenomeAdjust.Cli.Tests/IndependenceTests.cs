using Mono.Cecil;

namespace GenomeAdjust.Cli.Tests;

/// <summary>Who may know whom within the pipeline, as the compiled code shows it.</summary>
public class IndependenceTests
{
    private const string Features = "GenomeAdjust.Pipeline.Features.";
    private static readonly ModuleDefinition Pipeline = Read("Pipeline");

    [Fact]
    public void No_feature_names_another() =>
        Assert.Empty(
            from use in Uses(Pipeline)
            where FeatureOf(use.User) is { } own && FeatureOf(use.Used) is { } other && other != own
            select use.ToString()
        );

    /// <summary><c>explain</c> offers the option of one feature.</summary>
    [Fact]
    public void Outside_the_features_only_their_list_names_one() =>
        Assert.Equal(
            ["ExplainOperation", "FeatureList"],
            Uses(Pipeline)
                .Where(use => FeatureOf(use.User) is null && FeatureOf(use.Used) is not null)
                .Select(use => use.User.Name)
                .Distinct()
                .Order()
        );

    [Fact]
    public void No_feature_makes_other_options() =>
        Assert.Equal(
            ["Companion", "FramesOperation", "JobArguments", "JobList", "JobOptions", "JobPlan"],
            (
                from type in Pipeline.GetTypes()
                from called in Operands(type).OfType<MethodReference>()
                where called is { DeclaringType.Name: "JobOptions", Name: ".ctor" or "<Clone>$" }
                select Outermost(type).Name
            )
                .Distinct()
                .Order()
        );

    [Fact]
    public void Options_stages_checks_and_summary_keys_have_classes_of_their_own() =>
        Assert.Empty(
            from type in Pipeline.Types
            where FeatureOf(type) is not null
            let moments = type.Interfaces.Select(moment => moment.InterfaceType.Name)
            let jobs = new[]
            {
                type.Fields.Any(field => field.FieldType.Name is "Option" or "FeatureKind"),
                moments.Any(moment => moment is "IPrepares" or "IFollows"),
                moments.Contains("IJudges"),
                type.Methods.Any(method => method.Name.EndsWith(".AddKeys", StringComparison.Ordinal)),
            }
            where jobs.Count(does => does) > 1
            select type.Name
        );

    /// <summary>Jobs run side by side, so none may set anything for the whole process.</summary>
    [Theory]
    [InlineData("Pipeline")]
    [InlineData("Tables")]
    public void No_static_field_can_be_set(string project) =>
        Assert.Empty(
            from type in Read(project).GetTypes()
            from field in type.Fields
            where field is { IsStatic: true, IsInitOnly: false, IsLiteral: false }
            where !type.Name.StartsWith('<')
            select field.FullName
        );

    private static ModuleDefinition Read(string project) =>
        ModuleDefinition.ReadModule(Path.Join(AppContext.BaseDirectory, $"GenomeAdjust.{project}.dll"));

    /// <summary>The folder of the feature that a type belongs to, or null.</summary>
    private static string? FeatureOf(TypeReference type) =>
        type.Namespace.StartsWith(Features, StringComparison.Ordinal)
            ? type.Namespace[Features.Length..].Split('.')[0]
            : null;

    private static TypeReference Outermost(TypeReference type) => type.IsNested ? Outermost(type.DeclaringType) : type;

    private static IEnumerable<object> Operands(TypeDefinition type) =>
        type.Methods.Where(method => method.HasBody)
            .SelectMany(method => method.Body.Instructions, (_, instruction) => instruction.Operand);

    private static IEnumerable<(TypeReference User, TypeReference Used)> Uses(ModuleDefinition module) =>
        (
            from type in module.GetTypes()
            from mention in Operands(type)
                .Concat([type.BaseType, .. type.Interfaces.Select(one => one.InterfaceType)])
                .Concat([.. type.Fields, .. type.Methods])
            from used in TypesIn(mention)
            select (Outermost(type), Outermost(used))
        ).Distinct();

    private static IEnumerable<TypeReference> TypesIn(object? mention) =>
        mention switch
        {
            GenericInstanceType generic => generic.GenericArguments.Append(generic.ElementType).SelectMany(TypesIn),
            TypeSpecification built => TypesIn(built.ElementType),
            GenericParameter => [],
            TypeReference type => [type],
            FieldReference field => [.. TypesIn(field.DeclaringType), .. TypesIn(field.FieldType)],
            MethodReference method => method
                .Parameters.Select(parameter => parameter.ParameterType)
                .Concat([method.DeclaringType, method.ReturnType])
                .Concat((method as GenericInstanceMethod)?.GenericArguments ?? [])
                .SelectMany(TypesIn),
            _ => [],
        };
}
